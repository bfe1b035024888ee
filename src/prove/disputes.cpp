// Where a validator takes fewer spellings of a primitive type, both types get a pattern for those, and are compared
// again. So "mailto:[a-z]*" fits xs:anyURI for us, but for the JDK "mailto:" does not. A type that was an xs:anyURI
// already loses that text too, and so draws no dispute.
#include "prove/disputes.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "datatypes/disputed_spellings.h"
#include "datatypes/value_inclusion.h"

namespace xsdlift::prove {
namespace {

// A zone can move such a value into another month or year, which the JDK then drops.
bool has_bound_that_wraps(const Type& type) {
  return type.has_part([](const Type& part) {
    return (part.primitive == "gDay" || part.primitive.starts_with("gMonth")) && !part.facets.empty();
  });
}

bool has_zoned_facet(const Type& type) {
  const auto is_zoned = [](const std::string& value) { return value.find_first_of("Z:") != std::string::npos; };
  return type.has_part([&](const Type& part) {
    return (part.enumeration && std::ranges::any_of(part.enumeration->values, is_zoned)) ||
           std::ranges::any_of(part.facets, [&](const auto& each) { return is_zoned(each.second.value); });
  });
}

// The values that a text may have to equal.
std::vector<std::string> exact_values_of(const Type& type) {
  std::vector<std::string> values = type.enumeration ? type.enumeration->values : std::vector<std::string>{};
  for (const char* facet : {"minInclusive", "maxInclusive"}) {
    if (type.facet(facet)) values.push_back(type.facet(facet)->value);
  }
  return values;
}

// For libxml2, 2020-01-01T24:00:00 comes just before 2020-01-02T00:00:00.
std::string find_other_midnight(datatypes::SimpleTypes& values, const Type& source, const Type& target) {
  if (target.primitive != "dateTime") return "";

  const language::Term at_24 = values.pattern(R"([^T]*T24[\s\S]*)");
  const std::vector<std::string> shared = exact_values_of(source);
  for (const std::string& value : exact_values_of(target)) {
    const bool is_at_24 = value.find("T24") != std::string::npos;
    const bool is_maximum = target.facet("maxInclusive") && target.facet("maxInclusive")->value == value;
    if ((is_maximum && !is_at_24) || std::ranges::count(shared, value) > 0) continue;

    language::Terms& terms = values.terms();
    const language::Term equal =
        terms.intersection({values.languages().spellings(target, target, value).lower, values.language(source).upper});
    const language::SearchResult found =
        is_at_24 ? values.search().word_in(equal, at_24) : values.search().word_in(terms.intersection({equal, at_24}));
    if (found.found())
      return fmt::format("validators differ: for libxml2, '{}' is not '{}'", to_utf8(found.word), value);
  }
  return "";
}

}  // namespace

std::string find_dispute(datatypes::SimpleTypes& values, const Type& source, const Type& target) {
  if (has_bound_that_wraps(target) && (has_zoned_facet(source) || has_zoned_facet(target)))
    return "validators differ: the JDK orders days and months that have a time zone otherwise";

  for (const datatypes::DisputedSpellings& each : datatypes::disputed_spellings()) {
    const Type& target_as_read = datatypes::as_read_in(each, target, values);
    if (&target_as_read == &target) continue;

    const datatypes::RefusedTexts gap =
        datatypes::find_refused_texts(values, datatypes::as_read_in(each, source, values), target_as_read);
    if (gap.none()) continue;
    const std::string texts = gap.texts.empty() ? "some texts" : "'" + shorten(gap.texts[0], 60) + "'";
    return fmt::format("validators differ: {} does not take {} for an xs:{}", each.validator, texts, each.primitive);
  }
  return find_other_midnight(values, source, target);
}

std::string find_dispute(const ValueConstraint* source, const ValueConstraint* target) {
  const bool are_fixed = source && target && source->fixed && target->fixed;
  if (!are_fixed || source->value == target->value) return "";
  return fmt::format("validators differ: for libxml2, the text '{}' is not the fixed value '{}'", source->value,
                     target->value);
}

}  // namespace xsdlift::prove
