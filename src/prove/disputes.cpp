// Where a validator takes fewer spellings of a primitive type, both types get a pattern for those, and are compared
// again. So "mailto:[a-z]*" fits xs:anyURI for us, but for the JDK "mailto:" does not. A type that was an xs:anyURI
// already loses that text too, and so draws no dispute.
#include "prove/disputes.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "language/disputed_spellings.h"
#include "language/value_inclusion.h"

namespace xsdlift {
namespace {

// A zone can move such a value into another month or year, which the JDK then drops.
bool has_bound_that_wraps(const Type& type) {
  return type.has_part([](const Type& part) {
    return (part.primitive == "gDay" || part.primitive.starts_with("gMonth")) && !part.limits.empty();
  });
}

bool has_zoned_facet(const Type& type) {
  const auto is_zoned = [](const std::string& value) { return value.find_first_of("Z:") != std::string::npos; };
  return type.has_part([&](const Type& part) {
    return (part.enumeration && std::ranges::any_of(part.enumeration->values, is_zoned)) ||
           std::ranges::any_of(part.limits, [&](const auto& each) { return is_zoned(each.second.value); });
  });
}

// The values that a text may have to equal.
std::vector<std::string> exact_values_of(const Type& type) {
  std::vector<std::string> values = type.enumeration ? type.enumeration->values : std::vector<std::string>{};
  for (const char* facet : {"minInclusive", "maxInclusive"}) {
    if (type.limit(facet)) values.push_back(type.limit(facet)->value);
  }
  return values;
}

// For libxml2, 2020-01-01T24:00:00 comes just before 2020-01-02T00:00:00.
std::string find_other_midnight(Values& values, const Type& own, const Type& other) {
  if (other.primitive != "dateTime") return "";

  const Term at_24 = values.pattern(R"([^T]*T24[\s\S]*)");
  const std::vector<std::string> shared = exact_values_of(own);
  for (const std::string& value : exact_values_of(other)) {
    const bool is_at_24 = value.find("T24") != std::string::npos;
    const bool is_maximum = other.limit("maxInclusive") && other.limit("maxInclusive")->value == value;
    if ((is_maximum && !is_at_24) || std::ranges::count(shared, value) > 0) continue;

    Terms& terms = values.terms();
    const Term equal =
        terms.both({values.languages().spellings(other, other, value).lower, values.language(own).upper});
    const Finding found =
        is_at_24 ? values.search().word_in(equal, at_24) : values.search().word_in(terms.both({equal, at_24}));
    if (found.found())
      return fmt::format("validators differ: for libxml2, '{}' is not '{}'", to_utf8(found.word), value);
  }
  return "";
}

}  // namespace

std::string find_dispute(Values& values, const Type& own, const Type& other) {
  if (has_bound_that_wraps(other) && (has_zoned_facet(own) || has_zoned_facet(other)))
    return "validators differ: the JDK orders days and months that have a time zone otherwise";

  for (const DisputedSpellings& each : disputed_spellings()) {
    const Type& other_as_read = as_read_in(each, other, values);
    if (&other_as_read == &other) continue;

    const ValueGap gap = find_value_gap(values, as_read_in(each, own, values), other_as_read);
    if (gap.none()) continue;
    const std::string texts = gap.texts.empty() ? "some texts" : "'" + shorten(gap.texts[0], 60) + "'";
    return fmt::format("validators differ: {} does not take {} for an xs:{}", each.validator, texts, each.primitive);
  }
  return find_other_midnight(values, own, other);
}

std::string find_dispute(const Preset* own, const Preset* other) {
  const bool are_fixed = own && other && own->fixed && other->fixed;
  if (!are_fixed || own->value == other->value) return "";
  return fmt::format("validators differ: for libxml2, the text '{}' is not the fixed value '{}'", own->value,
                     other->value);
}

}  // namespace xsdlift
