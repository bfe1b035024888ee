// How much memory the process may use.
#pragma once

#include <cstddef>

namespace xsdlift::store {

// What is left under the lowest of ulimit -v, ulimit -d and the limits of its control groups. SIZE_MAX if none is set.
size_t memory_left_under_cap();

}  // namespace xsdlift::store
