// Varied values of simple types. They keep to spellings that all validators agree on.
#pragma once

#include <functional>

#include "datatypes/simple_types.h"
#include "sample/random.h"

namespace xsdlift::sample {

// The type must have an example.
std::string random_value(datatypes::SimpleTypes& values, const Type& type, Random& random);
// A value for which `is_free` holds, if one is found.
std::optional<std::string> free_value(datatypes::SimpleTypes& values, const Type& type, Random& random,
                                      const std::function<bool(const std::string&)>& is_free);

}  // namespace xsdlift::sample
