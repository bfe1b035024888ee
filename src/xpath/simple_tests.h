// The tests that the proof decides: presence, counts, and comparisons with constants.
//
// "@size = (1, 2) or not(@size)" is one. Its result depends only on whether @size is there, and on how it compares with
// 1 and with 2. "@min le @max" is none.
#pragma once

#include "xpath/evaluator.h"

namespace xsdlift::xpath {

struct Subject {
  enum class Kind : uint8_t { kText, kAttribute, kChild };  // The text is $value, or the element's own.

  Kind kind = Kind::kText;
  QName name;

  auto operator<=>(const Subject&) const = default;
};

struct Comparison {
  enum class Measure : uint8_t { kValue, kLength, kPattern, kCount };

  Measure measure;
  Atom constant;  // For kPattern, an xs:pattern.
  Subject subject;
  bool is_of_untyped = false;  // It reads "." and not $value.
  bool needs_order = false;
  bool is_general = false;  // As with "=", an untyped value takes the type of the constant.
};

using SimpleTest = std::vector<Comparison>;

std::optional<SimpleTest> as_simple_test(const Expr& test, Evaluator& evaluator);

// The value of an expression that reads nothing. None for any other, and for one that raises an error.
std::optional<Sequence> constant_value(const Expr& expr, Evaluator& evaluator);

}  // namespace xsdlift::xpath
