#include "account/child_rules.h"

#include <algorithm>

#include "schema/members.h"

namespace xsdlift::account {
namespace {

// `repeated` is the outermost particle around this one that repeats, or null.
void find_leaves(const Particle& particle, const QName& name, const Particle* repeated, ChildRule& rule) {
  if (!repeated && particle.occurs.max > 1) repeated = &particle;
  for (const Particle& child : particle.children) find_leaves(child, name, repeated, rule);

  const std::span<const Element* const> declarations = particle.substitution_group();
  const auto declaration = std::ranges::find(declarations, name, &Element::name);
  if (declaration != declarations.end()) {
    rule.has_several_places = rule.declaration != nullptr;
    rule.declaration = *declaration;
  }

  const bool takes_name = declaration != declarations.end() || (particle.wildcard && particle.wildcard->admits(name));
  if (takes_name && !rule.repeated_group) rule.repeated_group = repeated;
}

void add_namespaces(const Particle& particle, std::string_view local, std::set<std::string_view>& namespaces) {
  for (const Particle& child : particle.children) add_namespaces(child, local, namespaces);
  for (const Element* each : particle.substitution_group()) {
    if (each->name.local == local) namespaces.insert(each->name.ns);
  }
}

}  // namespace

const ChildRule& ChildRules::of(const IndexNode& element) {
  const Type* parent = element.parent()->type();
  const auto [known, is_new] = rules_.try_emplace({parent, &element.path()});
  if (is_new && parent) {
    const QName name = element.name().owned();
    ChildRule& rule = known->second;
    find_leaves(parent->particle, name, nullptr, rule);
    rule.occurs = schema::occurrences(parent->particle, name);
  }
  return known->second;
}

const IndexNodes& ChildRules::namesakes(const IndexNode& element) {
  const IndexNode* parent = element.parent();
  if (!namesakes_.contains({parent, &element.path()})) {
    for (const IndexNode& child : parent->markup()) namesakes_[{parent, &child.path()}].push_back(&child);
  }
  return namesakes_.at({parent, &element.path()});
}

std::set<std::string_view> declared_namespaces(const IndexNode& node) {
  std::set<std::string_view> namespaces;
  const Type* parent = node.parent()->type();
  if (!parent) return namespaces;

  if (node.is_element()) add_namespaces(parent->particle, node.name().local, namespaces);
  for (const Attribute& each : parent->attributes) {
    if (node.is_attribute() && each.name.local == node.name().local) namespaces.insert(each.name.ns);
  }
  return namespaces;
}

const Attribute* attribute_use(const IndexNode& attribute) {
  const Type* parent = attribute.parent()->type();
  return parent ? parent->attribute(attribute.name().owned()) : nullptr;
}

bool allows_one_value(const IndexNode& value, ChildRules& rules) {
  const Attribute* attribute = value.is_attribute() ? attribute_use(value) : nullptr;
  const Element* element = value.is_text() ? rules.of(*value.parent()).declaration : nullptr;
  const bool is_fixed = (attribute && attribute->value_constraint && attribute->value_constraint->fixed) ||
                        (element && element->value_constraint && element->value_constraint->fixed);
  return is_fixed || (value.type() && value.type()->enumeration && value.type()->enumeration->values.size() == 1);
}

}  // namespace xsdlift::account
