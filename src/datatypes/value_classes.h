// The texts of a simple type, in classes that some comparisons cannot tell apart. One text then stands for its class.
//
// For xs:byte and "$value gt 3", the divisions are "at least 3" and "above 3", and the classes are those of 1, 3 and 4.
// A division is a simple type, so the checker says where a text belongs, and the languages prove a class empty.
#pragma once

#include "datatypes/simple_types.h"
#include "xpath/simple_tests.h"

namespace xsdlift::datatypes {

using Divisions = std::vector<const Type*>;

// Adds those on whose classes the test has one result, if it reads its subject as `reader`; null reads it untyped.
// False if there are none such.
bool add_divisions(SimpleTypes& values, const xpath::SimpleTest& test, const Type* reader, Divisions& divisions);

struct ValueClasses {
  std::vector<std::string> texts;
  // Only an assertion that is not simple refuses these, so other texts of their classes may be valid.
  std::vector<std::string> doubtful;
  bool is_complete = true;  // No class is without a text.
};
ValueClasses divide(SimpleTypes& values, const Type& type, Divisions divisions);

const Type& without_assertions(SimpleTypes& values, const Type& type);

}  // namespace xsdlift::datatypes
