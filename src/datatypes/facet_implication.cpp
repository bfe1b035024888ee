#include "datatypes/facet_implication.h"

#include <algorithm>

#include <cmath>
#include "datatypes/value_inclusion.h"
#include "language/floats.h"
#include "language/primitives.h"
#include "xpath/footprint.h"

namespace xsdlift::datatypes {
namespace {

bool implies_real_bound(const Type& part, const Type& whole, const std::string& name, const std::string& bound) {
  const bool is_least = name.starts_with("min");
  bool excludes_nan = false;
  double last = is_least ? -HUGE_VAL : HUGE_VAL;
  for (const auto& [own_name, source] : part.facets) {
    if (source.value == "NaN") return own_name == name && bound == "NaN";
    excludes_nan = true;
    if (own_name.starts_with(name.substr(0, 3))) last = last_float_within(part.primitive, own_name, source.value);
  }

  // A text that one type rounds to its last value may be rounded further by the other, but not past the next.
  if (part.primitive != whole.primitive) last = next_float(part.primitive, last, !is_least);
  return excludes_nan && bound_allows(name, compare_values(whole.primitive, float_text("double", last), bound));
}

bool implies_limit(const Type& part, const Type& whole, const std::string& name, const std::string& value) {
  if (is_timezone(name) && value == "optional") return true;
  if (is_bound(name) && is_floating_point(part.primitive)) return implies_real_bound(part, whole, name, value);

  return std::ranges::any_of(part.facets, [&](const auto& entry) {
    const auto& [own_name, source] = entry;
    if (is_length(name)) {
      return is_length(own_name) && lengths_allowed(name, value).includes(lengths_allowed(own_name, source.value));
    }
    if (is_timezone(name)) return own_name == name && source.value == value;
    if (!is_bound(name)) return own_name == name && std::is_lteq(compare_values("decimal", source.value, value));
    if (!is_bound(own_name) || !own_name.starts_with(name.substr(0, 3))) return false;

    const auto order = compare_values(part.primitive, source.value, value, part.version);
    return bound_allows(name, order) || (std::is_eq(order) && own_name == name);
  });
}

// A listed value that the patterns let no text stand for is not in the type.
bool has_no_spelling(SimpleTypes& values, const Type& type, const std::string& value) {
  const Term spellings = values.languages().spellings(type, *type.enumeration->owner->base, value).upper;
  return values.search().word_in(values.terms().intersection({spellings, values.language(type).upper})).none();
}

// Whether each value that `part` lists meets the facets of `demands`.
bool all_listed_values_meet(SimpleTypes& values, const Type& part, const Type& demands) {
  Type by_value = schema::restriction_of(part);
  by_value.patterns.clear();
  const Type& source = values.keep(std::move(by_value));

  return std::ranges::all_of(values.languages().listed_values(part), [&](const std::string& value) {
    const Type& lister = *part.enumeration->owner->base;
    const bool is_read_alike = values.accepts(lister, value) && part.whitespace == lister.whitespace;
    if (is_read_alike && (values.accepts(demands, value) || !values.accepts(source, value))) return true;
    return has_no_spelling(values, part, value);
  });
}

bool lists_the_same(const Type& part, const Type& whole) {
  const schema::Enumeration& source = *part.enumeration;
  const schema::Enumeration& other = *whole.enumeration;
  const bool is_atomic = part.variety == Type::Variety::kAtomic;
  const Type& reader = *source.owner->base;
  const bool is_read_alike = reader.primitive == part.primitive && other.owner->base->primitive == part.primitive &&
                             reader.whitespace == other.owner->base->whitespace;
  return is_atomic && source.values == other.values && is_read_alike;
}

}  // namespace

std::vector<const xpath::Expr*> unproved_conditions(SimpleTypes& values, const Type& part, const Type& whole) {
  std::set<std::string> premises;
  for (const xpath::Expr* each : values.conditions_of(part)) premises.insert(each->key());
  std::vector<const xpath::Expr*> conditions = values.conditions_of(whole);
  std::erase_if(conditions, [&](const xpath::Expr* each) {
    if (!premises.contains(each->key())) return false;
    xpath::Footprint footprint;
    footprint.add(*each);
    return gives_same_typed_values(values, part, whole, footprint.tells_derived_types);
  });
  return conditions;
}

Type unproved_facets(SimpleTypes& values, const Type& part, const Type& whole) {
  Type rest = schema::restriction_of(whole);
  if (unproved_conditions(values, part, whole).empty()) rest.assertions.clear();
  std::erase_if(rest.facets,
                [&](const auto& entry) { return implies_limit(part, whole, entry.first, entry.second.value); });
  std::erase_if(rest.patterns,
                [&](const Facet& each) { return std::ranges::count(part.patterns, each.value, &Facet::value) > 0; });
  if (!part.enumeration || !has_facets(rest) || !reads_same_values(values, part, whole)) return rest;

  if (rest.enumeration && lists_the_same(part, whole)) rest.enumeration.reset();

  // Patterns speak of spellings. Only a string has one spelling for each value.
  const bool has_one_spelling = part.primitive == "string";
  Type by_value = rest;
  by_value.assertions.clear();
  if (!has_one_spelling) by_value.patterns.clear();
  if (!has_facets(by_value) || !all_listed_values_meet(values, part, values.keep(std::move(by_value)))) return rest;

  rest.facets.clear();
  rest.enumeration.reset();
  if (has_one_spelling) rest.patterns.clear();
  return rest;
}

}  // namespace xsdlift::datatypes
