// Facets of the second type that the first plainly implies are dropped. Plain texts near the remaining bounds are
// tried next, because they make the best witnesses. What is left is decided on the two regular languages.
#include "language/value_inclusion.h"

#include <algorithm>

#include "base/text.h"
#include "language/primitives.h"
#include "schema/builtins.h"

namespace xsdlift {
namespace {

constexpr size_t kEnoughTexts = 3;

bool has_facets(const Type& type) { return !type.limits.empty() || !type.patterns.empty() || type.enumeration; }

bool implies_limit(const Type& part, const std::string& name, const std::string& value) {
  return std::ranges::any_of(part.limits, [&](const auto& entry) {
    const auto& [own_name, own] = entry;
    if (is_length(name))
      return is_length(own_name) && lengths_allowed(name, value).includes(lengths_allowed(own_name, own.value));
    if (!is_bound(name)) return own_name == name && std::is_lteq(compare_values("decimal", own.value, value));
    if (!is_bound(own_name) || own_name.substr(0, 3) != name.substr(0, 3)) return false;
    const auto order = compare_values(part.primitive, own.value, value);
    return bound_allows(name, order) || (std::is_eq(order) && own_name == name);
  });
}

// What `whole` asks beyond what `part` guarantees. Both read a text in the same way.
Type unmet_demands(Values& values, const Type& part, const Type& whole) {
  Type rest = restriction_of(whole);
  std::erase_if(rest.limits, [&](const auto& entry) { return implies_limit(part, entry.first, entry.second.value); });
  std::erase_if(rest.patterns,
                [&](const Facet& each) { return std::ranges::count(part.patterns, each.value, &Facet::value) > 0; });
  if (!part.enumeration) return rest;
  // Only patterns can tell two spellings of one value apart.
  Type by_value = rest;
  if (part.primitive != "string") by_value.patterns.clear();
  const Type& checked = values.keep(std::move(by_value));
  const auto passes = [&](const std::string& value) {
    return values.accepts(checked, value) || !values.accepts(part, value);
  };
  if (std::ranges::all_of(part.enumeration->values, passes)) {
    rest.limits.clear();
    rest.enumeration.reset();
    if (part.primitive == "string") rest.patterns.clear();
  }
  return rest;
}

bool is_plainly_included(Values& values, const Type& part, const Type& whole);

bool reads_alike(Values& values, const Type& part, const Type& whole) {
  if (part.variety != whole.variety || part.whitespace != whole.whitespace) return false;
  if (part.item) return find_value_gap(values, *part.item, *whole.item).none();
  const auto is_real = [](const Type& type) { return type.primitive == "float" || type.primitive == "double"; };
  if (part.members.empty())
    return part.primitive == whole.primitive || (is_real(part) && is_real(whole) && !has_facets(whole));
  return std::ranges::equal(part.members, whole.members, [&](const Type* a, const Type* b) {
    return a->primitive == b->primitive && is_plainly_included(values, *a, *b) && is_plainly_included(values, *b, *a);
  });
}

// Rounding keeps the order of numbers, so it keeps inclusive bounds.
bool rounds_into(const Type& part, const Type& whole) {
  if (part.primitive != "decimal" || (whole.primitive != "float" && whole.primitive != "double")) return false;
  return whole.patterns.empty() && !whole.enumeration && std::ranges::all_of(whole.limits, [&](const auto& entry) {
           const std::string& bound = entry.second.value;
           return entry.first.ends_with("Inclusive") && bound.find_first_not_of("+-.0123456789") == std::string::npos &&
                  implies_limit(part, entry.first, bound);
         });
}

bool needs_entity(const Type& type) { return type.builtin_ancestor().name.local == "ENTITY"; }

bool is_plainly_included(Values& values, const Type& part, const Type& whole) {
  if (&part == &whole || (whole.primitive == "string" && !has_facets(whole))) return true;
  if (needs_entity(whole) && !needs_entity(part)) return false;
  // A name without a prefix needs no declaration.
  if (whole.primitive == "QName" && !has_facets(whole) && part.derives_from(*builtin_type("NCName"))) return true;
  if (rounds_into(part, whole)) return true;
  if (reads_alike(values, part, whole) && !has_facets(unmet_demands(values, part, whole))) return true;
  const auto fits = [&](const Type* member) { return is_plainly_included(values, *member, whole); };
  if (!part.members.empty() && std::ranges::all_of(part.members, fits)) return true;
  const auto holds = [&](const Type* member) { return is_plainly_included(values, part, *member); };
  return !has_facets(whole) && std::ranges::any_of(whole.members, holds);
}

}  // namespace

ValueGap find_value_gap(Values& values, const Type& part, const Type& whole, bool empty_is_accepted) {
  ValueGap gap;
  if (is_plainly_included(values, part, whole)) return gap;
  const auto attempt = [&](const std::string& text) {
    if (gap.texts.size() >= kEnoughTexts || (text.empty() && empty_is_accepted)) return;
    if (values.accepts(part, text) && !values.accepts(whole, text)) gap.texts.push_back(text);
  };
  if (values.example(part)) attempt(*values.example(part));
  // Texts at the second type's bounds show the change best.
  if (!whole.enumeration && !part.enumeration) std::ranges::for_each(values.candidates(whole), attempt);
  std::ranges::for_each(values.candidates(part), attempt);
  if (part.item && whole.item) std::ranges::for_each(find_value_gap(values, *part.item, *whole.item).texts, attempt);
  for (size_t at = 0; at < std::min(part.members.size(), whole.members.size()); ++at) {
    std::ranges::for_each(find_value_gap(values, *part.members[at], *whole.members[at]).texts, attempt);
  }
  if (!gap.texts.empty()) return gap;

  Terms& terms = values.terms();
  const Type& demands = reads_alike(values, part, whole) ? values.keep(unmet_demands(values, part, whole)) : whole;
  const Values::Language inside = values.language(part);
  const Values::Language outside = values.language(demands);
  const Term accepted = empty_is_accepted ? terms.choice({outside.term, kEmptyWord}) : outside.term;
  const Finding finding = values.search().word_in(inside.term, accepted);
  if (finding.found()) {
    // Validators differ on padding and on the newer parts of Unicode, so plain ASCII goes first if it serves.
    const Term plain = terms.both({inside.term, values.pattern("[!-~]([ -~]*[!-~])?")});
    const Finding plainer = terms.matches(plain, finding.word) ? Finding{} : values.search().word_in(plain, accepted);
    if (plainer.found()) attempt(to_utf8(plainer.word));
    attempt(to_utf8(finding.word));
  }
  if (gap.texts.empty() && !(finding.none() && outside.exact)) {
    gap.undecided = finding.reason.empty()
                        ? "no value was found that tells the two types apart, and no proof that none does"
                        : finding.reason;
  }
  return gap;
}

}  // namespace xsdlift
