// Whether one simple type accepts every text that another does, and reads it as the same value.
//
// From xs:byte to xs:unsignedByte, "-1" is refused. From xs:byte to xs:short, nothing is.
#pragma once

#include "datatypes/simple_types.h"

namespace xsdlift::datatypes {

struct RefusedTexts {
  std::vector<std::string> texts;  // Accepted by the first type and refused by the second, the plainest first.
  std::string undecided;           // Set if there are no texts and no proof either.

  bool none() const { return texts.empty() && undecided.empty(); }
};

// With `ignores_empty`, the empty text does not count, as where a default takes its place.
RefusedTexts find_refused_texts(SimpleTypes& values, const Type& part, const Type& whole, bool ignores_empty = false);

// True only if each text that both accept stands for one value in both.
bool reads_same_values(SimpleTypes& values, const Type& source, const Type& target);
// The same for a test, which also sees an untyped value as such. Most tests cannot tell an xs:int from an xs:decimal.
bool gives_same_typed_values(SimpleTypes& values, const Type& source, const Type& target, bool tells_derived_types);

}  // namespace xsdlift::datatypes
