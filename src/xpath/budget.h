#pragma once

#include "xpath/items.h"

namespace xsdlift::xpath {

// The work that one test may take. A step is about one node visited or one item made.
class Budget {
 public:
  void reset(uint64_t steps) { left_ = steps; }
  void spend(uint64_t steps) {
    if (steps > left_) throw Undecided("the evaluation ran past its work budget");
    left_ -= steps;
  }
  void spend_on(std::string_view text) { spend(text.size() / 4); }

 private:
  uint64_t left_ = 0;
};

}  // namespace xsdlift::xpath
