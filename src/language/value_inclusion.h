// Whether one simple type accepts every text that another does.
#pragma once

#include "language/values.h"

namespace xsdlift {

struct ValueGap {
  std::vector<std::string> texts;  // Accepted by the first type and refused by the second, the plainest first.
  std::string undecided;           // Set if there are no texts and no proof either.

  bool none() const { return texts.empty() && undecided.empty(); }
};

// With `empty_is_accepted`, the empty text counts as accepted by `whole`, as it is under a default.
ValueGap find_value_gap(Values& values, const Type& part, const Type& whole, bool empty_is_accepted = false);

}  // namespace xsdlift
