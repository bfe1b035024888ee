// The words for a value that its type does not accept.
#pragma once

#include "datatypes/value_checker.h"
#include "validate/fault.h"

namespace xsdlift::validate {

// `declaration` is that of the element or attribute. It is cited where the demand is a built-in type's.
Fault value_fault(Fault::Kind kind, const datatypes::Mismatch& mismatch, const schema::Source& declaration);
// "'abc'", shortened.
std::string quoted_value(std::string_view text);

}  // namespace xsdlift::validate
