// The primitive types, by name: how their values are spelled, ordered and measured.
#pragma once

#include <compare>
#include <string>
#include <string_view>
#include <vector>

namespace xsdlift {

struct Primitive {
  std::string lexical;                // A pattern.
  std::vector<std::string> examples;  // The plainest first, then unusual spellings.
};
const Primitive& primitive_named(const std::string& name);

// The functions below take values that are spelled correctly.
std::partial_ordering compare_values(const std::string& primitive, const std::string& a, const std::string& b);
// Equal for equal values, and only for them.
std::string canonical_value(const std::string& primitive, const std::string& value);
// What the length facets count.
size_t length_of_value(std::string_view primitive, std::string_view value);
// Spellings of values just below and just above.
std::vector<std::string> values_around(const std::string& primitive, const std::string& value);

struct Decimal {
  bool negative = false;
  std::string whole;     // Without leading zeros.
  std::string fraction;  // Without trailing zeros.

  static Decimal parse(std::string_view text);
  std::string text() const;
  std::strong_ordering compare(const Decimal& other) const;
};

// Patterns that pick, from all spellings of decimals, those with a property.
std::string decimals_equal_to(const Decimal& value);
std::string decimals_beyond(const Decimal& bound, bool above);
std::string decimals_with_digits(uint64_t total);

}  // namespace xsdlift
