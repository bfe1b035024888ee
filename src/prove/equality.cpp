// Each function takes its component apart with a structured binding, which must name every field. So a new field stops
// the build here, until someone has said whether it bears on validity.
#include "prove/equality.h"

#include <algorithm>

#include "xpath/written_tests.h"

namespace xsdlift::prove {
namespace {

bool same_optional_type(const Type* a, const Type* b) { return a && b ? same_type(*a, *b) : a == b; }

bool same_facet(const Facet& a, const Facet& b) {
  [[maybe_unused]] const auto& [value, owner, source] = a;
  return value == b.value;
}

bool same_enumeration(const schema::Enumeration& a, const schema::Enumeration& b) {
  [[maybe_unused]] const auto& [values, owner, source, prefixes] = a;
  if (values != b.values || prefixes != b.prefixes) return false;

  // The base type reads the values. For a fixed value under xsi:type, that is the declared type.
  const Type& reader = *owner->base;
  const Type& other_reader = *b.owner->base;
  return reader.primitive == other_reader.primitive && reader.whitespace == other_reader.whitespace &&
         same_optional_type(reader.item_type, other_reader.item_type) &&
         std::ranges::equal(reader.member_types, other_reader.member_types, same_optional_type);
}

bool same_value_constraint(const std::optional<ValueConstraint>& a, const std::optional<ValueConstraint>& b,
                           const Type& type) {
  if (!a || !b) return !a && !b;
  const auto& [value, fixed, prefixes] = *a;
  return value == b->value && fixed == b->fixed && (prefixes == b->prefixes || !type.text_type().may_hold_names());
}

bool same_wildcard(const Wildcard& a, const Wildcard& b) {
  [[maybe_unused]] const auto& [negated, namespaces, process, source, disallowed_names, disallows_defined,
                                disallows_siblings, defined_names, locally_declared_types, is_open_content] = a;
  // The locally declared types have obligations of their own.
  return negated == b.negated && namespaces == b.namespaces && process == b.process_contents &&
         disallowed_names == b.disallowed_names && defined_names == b.defined_names;
}

bool same_wildcard(const std::optional<Wildcard>& a, const std::optional<Wildcard>& b) {
  return a && b ? same_wildcard(*a, *b) : !a && !b;
}

bool same_use(const Attribute& a, const Attribute& b) {
  [[maybe_unused]] const auto& [name, type, required, value_constraint, source, origins, inheritable] = a;
  return name == b.name && required == b.required && inheritable == b.inheritable &&
         same_value_constraint(value_constraint, b.value_constraint, *type) && same_type(*type, *b.type);
}

}  // namespace

bool same_constructs(const std::vector<schema::Uninterpreted>& a, const std::vector<schema::Uninterpreted>& b) {
  return std::ranges::is_permutation(a, b, {}, &schema::Uninterpreted::text, &schema::Uninterpreted::text);
}

bool same_simple_type(const Type& a, const Type& b) { return a.is_simple() && same_type(a, b); }

bool same_model(const Particle& a, const Particle& b) {
  [[maybe_unused]] const auto& [kind, occurs, element, wildcard, children, source, origins, open_content] = a;
  if (kind != b.kind || occurs != b.occurs || !open_content != !b.open_content) return false;
  if (open_content &&
      (open_content->mode != b.open_content->mode || !same_model(open_content->wildcard, b.open_content->wildcard)))
    return false;
  if (wildcard) return same_wildcard(*wildcard, *b.wildcard);
  if (element)
    return std::ranges::equal(a.substitution_group(), b.substitution_group(), {}, &Element::name, &Element::name) &&
           std::ranges::equal(element->abstract_substitutes, b.element->abstract_substitutes, {}, &Element::name,
                              &Element::name);
  return std::ranges::equal(children, b.children, same_model);
}

bool same_type(const Type& a, const Type& b) {
  if (&a == &b) return true;

  // The name, the derivation and `blocked` bear only on xsi:type and substitution, which have their own obligations.
  [[maybe_unused]] const auto& [name, variety, base, derivation, final_for, derived, uninterpreted, source, version,
                                assertions, primitive, item, members, whitespace, limits, patterns, enumeration,
                                content, value, particle, is_all_group, attributes, any_attribute,
                                any_attribute_origins, abstract, blocked, built_from] = a;
  if (variety != b.variety || !same_constructs(uninterpreted, b.uninterpreted) || !xpath::have_same_assertions(a, b))
    return false;

  if (!a.is_simple()) {
    if (content != b.content || abstract != b.abstract || !same_type(a.text_type(), b.text_type())) return false;
    return same_model(particle, b.particle) && same_wildcard(any_attribute, b.any_attribute) &&
           std::ranges::is_permutation(attributes, b.attributes, same_use);
  }

  // The built-in ancestor says whether a value is an ID or an entity.
  if (&a.builtin_ancestor() != &b.builtin_ancestor() || primitive != b.primitive || whitespace != b.whitespace)
    return false;
  if (!same_optional_type(item, b.item_type) || !std::ranges::equal(members, b.member_types, same_optional_type))
    return false;

  const auto same_limit = [](const auto& x, const auto& y) {
    return x.first == y.first && same_facet(x.second, y.second);
  };
  if (!std::ranges::equal(limits, b.facets, same_limit) || !std::ranges::equal(patterns, b.patterns, same_facet))
    return false;
  return enumeration && b.enumeration ? same_enumeration(*enumeration, *b.enumeration) : enumeration == b.enumeration;
}

bool same_element(const Element& a, const Element& b) {
  [[maybe_unused]] const auto& [name, type, global, nillable, abstract, blocked, final_for, value_constraint, head,
                                stand_ins, abstract_stand_ins, stands_for, constraints, uninterpreted, source,
                                alternatives, selected_from] = a;
  if (!xpath::have_same_tests(a, b)) return false;
  const auto same_constraint = [](const IdentityConstraint* x, const IdentityConstraint* y) { return x->same_as(*y); };
  if (name != b.name || nillable != b.nillable || abstract != b.abstract || blocked != b.blocked) return false;
  return same_value_constraint(value_constraint, b.value_constraint, *type) &&
         same_constructs(uninterpreted, b.uninterpreted) &&
         std::ranges::equal(constraints, b.constraints, same_constraint);
}

bool same_global_attributes(const Schema& a, const Schema& b) {
  const auto are_same = [](const auto& x, const auto& y) { return same_use(x.second, y.second); };
  return std::ranges::equal(a.attributes, b.attributes, are_same);
}

bool same_attribute_names(const Type& a, const Type& b) {
  return same_wildcard(a.any_attribute, b.any_attribute) &&
         std::ranges::is_permutation(a.attributes, b.attributes, {}, &Attribute::name, &Attribute::name);
}

}  // namespace xsdlift::prove
