#include "schema/composition.h"

#include <fmt/format.h>

#include <algorithm>
#include "base/text.h"

namespace xsdlift::schema {

void add_origin(Particle& particle, const std::string* label) {
  particle.origins.push_back(label);
  for (Particle& child : particle.children) add_origin(child, label);
}

void append_part(Particle& group, Particle part) {
  if (part.occurs.max == 0) return;
  const bool plain = !part.is_leaf() && part.occurs.once();
  if (plain && (part.kind == group.kind || part.children.size() == 1)) {
    for (Particle& child : part.children) append_part(group, std::move(child));
  } else if (part.is_leaf() || !part.children.empty() || !part.can_be_empty() ||
             group.kind == Particle::Kind::kChoice) {
    group.children.push_back(std::move(part));
  }
}

void inherit_attributes(const std::set<QName>& prohibited, const std::string* base_label, Type& type) {
  const bool extends = type.derivation == kExtension;
  std::vector<Attribute> inherited;
  for (const Attribute& each : type.base->attributes) {
    if (type.attribute(each.name) || (!extends && prohibited.contains(each.name))) continue;
    inherited.push_back(each);
    inherited.back().origins.push_back(base_label);
  }
  type.attributes.insert(type.attributes.begin(), inherited.begin(), inherited.end());
  if (!extends || !type.base->any_attribute) return;
  if (!type.any_attribute) {
    type.any_attribute_origins = type.base->any_attribute_origins;
    type.any_attribute_origins.push_back(base_label);
  }
  type.any_attribute = type.any_attribute.value_or(*type.base->any_attribute).united(*type.base->any_attribute);
}

void link_derived_types(Schema& schema) {
  for (const auto& [name, type] : schema.types) {
    const Type* base = type->base;
    while (!base->is_builtin() && schema.type(base->name) != base) base = base->base;
    if (!base->is_builtin()) const_cast<Type*>(base)->derived.push_back(type);
  }
}

void link_alternatives(Schema& schema) {
  for (Element& element : schema.all_elements) {
    for (TypeAlternative& each : element.alternatives) {
      Element& declaration = schema.declarations_of_alternatives.emplace_back(element);
      declaration.type = each.type;
      declaration.alternatives.clear();
      declaration.selected_from = &element;
      each.declaration = &declaration;
    }
  }
}

void link_constraint_references(const Schema& schema, Definitions& names,
                                const std::vector<std::pair<Element*, SchemaNode>>& references) {
  for (const auto& [element, place] : references) {
    const QName name = names.resolve_ref(place);
    const auto found = std::ranges::find(schema.all_constraints, name, &IdentityConstraint::name);
    if (found == schema.all_constraints.end() || xml::local_name(found->source.node) != place.tag()) {
      names.report({"unresolved-reference", "src-identity-constraint.5"}, place,
                   fmt::format("no xs:{} has the name '{}'", place.tag(), name.expanded()),
                   "refer to a constraint of the same kind");
      continue;
    }
    names.check_imported(name, place);
    if (std::ranges::count(element->constraints, &*found) == 0) element->constraints.push_back(&*found);
  }
}

void link_substitution_groups(Schema& schema) {
  for (Element& element : schema.all_elements) {
    if (!element.abstract) element.substitution_group = element.substitutes_for = {&element};
    if (element.abstract && schema.is_11()) element.abstract_substitutes = {&element};
  }
  for (const Element* member : schema.elements_in_order) {
    std::vector<const Element*> heads = member->substitution_heads;
    for (size_t next = 0; next < heads.size(); ++next) {
      const Element* head = heads[next];
      if (std::ranges::find(heads, head) != heads.begin() + static_cast<ptrdiff_t>(next)) continue;
      heads.insert(heads.end(), head->substitution_heads.begin(), head->substitution_heads.end());
      unsigned forbidden = head->blocked | head->type->blocked;
      for (const Type* between = member->type; between && between != head->type; between = between->base) {
        if (between != member->type) forbidden |= between->blocked;
      }
      if ((forbidden & kSubstitution) != 0 || !member->type->derives_from(*head->type, forbidden)) continue;
      if (!member->abstract) {
        const_cast<Element*>(head)->substitution_group.push_back(member);
        const_cast<Element*>(member)->substitutes_for.push_back(head);
      } else if (schema.is_11()) {
        const_cast<Element*>(head)->abstract_substitutes.push_back(member);
      }
    }
  }
}

void link_keyrefs(const Schema& schema, Definitions& names,
                  const std::vector<std::pair<IdentityConstraint*, SchemaNode>>& keyrefs) {
  std::map<QName, const IdentityConstraint*> keys;
  for (const IdentityConstraint& constraint : schema.all_constraints) keys.emplace(constraint.name, &constraint);

  for (const auto& [keyref, place] : keyrefs) {
    const QName name = names.resolve(place, place.get("refer").value_or(""));
    const auto found = keys.find(name);
    if (found == keys.end() || found->second->kind == IdentityConstraint::Kind::kKeyref) {
      names.report({"unresolved-reference", found == keys.end() ? "src-resolve" : "c-props-correct.1"}, place,
                   fmt::format("the key '{}' is not declared", name.expanded()), "refer to an xs:key or xs:unique");
      continue;
    }

    names.check_imported(name, place);
    keyref->refers_to = found->second;
    if (keyref->fields.size() == found->second->fields.size()) continue;
    names.report({"invalid-declaration", "c-props-correct.2"}, place,
                 fmt::format("this keyref has {}, and its key has {}", counted(keyref->fields.size(), "field"),
                             found->second->fields.size()),
                 "give it one field for each field of the key");
  }
}

}  // namespace xsdlift::schema
