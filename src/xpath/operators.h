// Comparison and arithmetic of atomic values (XPath 2.0, appendix B.2).
#pragma once

#include "xpath/casts.h"

namespace xsdlift::xpath {

enum class Operator : uint8_t {
  kNone,
  kEqual,
  kUnequal,
  kLess,
  kLessOrEqual,
  kGreater,
  kGreaterOrEqual,
  kPlus,
  kMinus,
  kTimes,
  kDiv,
  kIdiv,
  kMod,
};

// For one of the six comparisons.
bool holds_for(Operator comparison, std::partial_ordering order);

// None if the two types have no equality, or, with `needs_order`, no order. An untyped value is a string here.
std::optional<std::partial_ordering> order_of(const Atom& a, const Atom& b, bool needs_order);
// As "eq" and its kin do.
bool compare_values(const Atom& a, Operator comparison, const Atom& b);
// As "=" and its kin do with one pair: an untyped value takes the type of the other.
bool compare_generally(Caster& caster, const Atom& a, Operator comparison, const Atom& b);

// Neither may be untyped.
Atom calculate(const Atom& a, Operator operation, const Atom& b);

}  // namespace xsdlift::xpath
