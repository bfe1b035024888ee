// Spellings of a primitive type that we accept, and that the JDK's validator or libxml2 refuses.
#pragma once

#include "datatypes/simple_types.h"

namespace xsdlift::datatypes {

struct DisputedSpellings {
  const char* validator;
  const char* primitive;
  std::vector<std::string> patterns;  // That validator takes a text only if it matches each.
};

const std::vector<DisputedSpellings>& disputed_spellings();
// Without the spellings that this validator refuses. The type itself if it has no part of that primitive.
const Type& as_read_in(const DisputedSpellings& dispute, const Type& type, SimpleTypes& values);
// Without the spellings that any of them refuses.
const Type& undisputed_part_of(SimpleTypes& values, const Type& type);

}  // namespace xsdlift::datatypes
