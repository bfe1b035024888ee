#pragma once

#include <vector>

namespace xsdlift::store {

// Makes what was written to these files or folders durable with one flush, if that is known to work and to pay.
// Otherwise, or if it fails, each needs its own fsync, which also tells which of them is at fault.
bool flush_together(const std::vector<int>& descriptors);

}  // namespace xsdlift::store
