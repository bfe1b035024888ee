// Where the JDK's validator or libxml2 reads XSD otherwise than we do. docs/reference.md lists these places.
#pragma once

#include "datatypes/simple_types.h"

namespace xsdlift::prove {

// We accept each text of `source` under `target` too. Gives the reason if one of those validators may not, or else "".
std::string find_dispute(datatypes::SimpleTypes& values, const Type& source, const Type& target);
// The same for the value constraints of an element, which have one value. Either may be null.
std::string find_dispute(const ValueConstraint* source, const ValueConstraint* target);

}  // namespace xsdlift::prove
