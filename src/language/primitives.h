// The primitive types, by name: how their values are spelled, ordered and measured.
#pragma once

#include <compare>
#include <string>
#include <string_view>
#include <vector>

#include "schema/model.h"

namespace xsdlift::language {

struct Primitive {
  std::string lexical;                // A pattern.
  std::vector<std::string> examples;  // The plainest first, then unusual spellings.
};
const Primitive& primitive_named(const std::string& name, XsdVersion version = XsdVersion::k10);
// The spellings of an atomic type's primitive, as a pattern.
Facet lexical_space_of(const Type& atomic);

std::string normalise(std::string_view text, schema::Whitespace whitespace);
inline bool is_floating_point(std::string_view primitive) { return primitive == "float" || primitive == "double"; }

// The functions below take values that are spelled correctly.
std::partial_ordering compare_values(std::string_view primitive, std::string_view a, std::string_view b,
                                     XsdVersion version = XsdVersion::k10);
// Equal for equal values, and only for them.
std::string canonical_value(std::string_view primitive, std::string_view value, XsdVersion version = XsdVersion::k10);
// What the length facets count.
size_t length_of_value(std::string_view primitive, std::string_view value);

// The same as Decimal, within the text.
struct DecimalView {
  explicit DecimalView(std::string_view text);
  std::strong_ordering compare(const DecimalView& other) const;

  bool negative;
  std::string_view whole;
  std::string_view fraction;
};

struct Decimal {
  bool negative = false;
  std::string whole;     // Without leading zeros.
  std::string fraction;  // Without trailing zeros.

  static Decimal parse(std::string_view text);
  std::string text() const;
};

// Patterns that pick, from all spellings of decimals, those with a property.
std::string decimals_equal_to(const Decimal& value);
std::string decimals_beyond(const Decimal& bound, bool above);
std::string decimals_with_digits(uint64_t total);

}  // namespace xsdlift::language
