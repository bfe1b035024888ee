#pragma once

#include "datatypes/simple_types.h"

namespace xsdlift::datatypes {

// Texts that may turn a test which reads a value of the type: its constants, values beside them, and matches of its
// regular expressions. The type need not accept them.
std::vector<std::string> texts_suggested_by(SimpleTypes& values, const xpath::Expr& test, const Type& type);

}  // namespace xsdlift::datatypes
