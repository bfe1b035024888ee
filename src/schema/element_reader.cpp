#include "schema/element_reader.h"

#include <fmt/format.h>

#include "base/text.h"
#include "schema/builtins.h"
#include "schema/composition.h"
#include "schema/xsd_values.h"

namespace xsdlift::schema {

const Element* ElementReader::read_element(const SchemaNode& place) {
  Element*& known = elements_[{place.node, place.file}];
  if (known) return known;
  Element& element = *(known = &schema_.all_elements.emplace_back());
  element.global = place.is_top_level();
  element.name = element.global ? place.definition->name : names_.local_name_of(place);
  element.source = place.source();
  element.nillable = place.flag("nillable");
  element.abstract = place.flag("abstract");
  element.blocked = read_blocked(place);
  element.final_for = read_final(place);
  element.value_constraint = read_value_constraint(names_, place);
  element.type = &builtins().any_type;

  const Type* own_type = type_given_by_(place);
  if (own_type) element.type = own_type;
  for (const std::string& head : split_words(element.global ? place.get("substitutionGroup").value_or("") : ""))
    join_substitution_group(place, head, element);
  if (!own_type && !element.substitution_heads.empty()) element.type = element.substitution_heads[0]->type;

  for (const SchemaNode& part : place.children()) {
    if (part.tag() == "alternative") add_alternative(part, element);
    if (part.tag() == "unique" || part.tag() == "key" || part.tag() == "keyref") add_constraint(part, element);
  }
  if (!element.alternatives.empty() && element.alternatives.back().test)
    element.alternatives.push_back({nullptr, element.type, element.source});
  return &element;
}

void ElementReader::add_alternative(const SchemaNode& place, Element& element) {
  if (!element.alternatives.empty() && !element.alternatives.back().test) {
    return names_.report({"invalid-declaration", "src-element.5"}, place,
                         "an xs:alternative follows one that has no test", "put the one without a test last", false);
  }
  const Type* type = type_given_by_(place);
  element.alternatives.push_back(
      {place.raw("test") ? read_test(names_, place, schema_) : nullptr, type ? type : element.type, place.source()});
}

void ElementReader::add_constraint(const SchemaNode& place, Element& element) {
  if (place.get("ref")) {
    constraint_references_.emplace_back(&element, place);
    return;
  }
  IdentityConstraint& constraint = schema_.all_constraints.emplace_back(read_constraint(names_, place));
  element.constraints.push_back(&constraint);
  if (place.tag() == "keyref") keyrefs_.emplace_back(&constraint, place);
}

void ElementReader::join_substitution_group(const SchemaNode& place, const std::string& written, Element& element) {
  const Definition* definition = names_.find(SymbolSpace::kElement, names_.resolve(place, written), place, false);
  if (!definition) return;
  const CycleGuard guard(names_, open_, place);
  const Element* head = read_element(definition->place);
  if (std::ranges::count(open_, definition->place.node) > 0) {
    return names_.report({"circular-definition", "e-props-correct.6"}, place,
                         fmt::format("'{}' is in its own substitution group", element.name.local), "break the cycle");
  }
  element.substitution_heads.push_back(head);
}

void ElementReader::link_constraints() {
  link_keyrefs(schema_, names_, keyrefs_);
  if (schema_.is_11()) link_constraint_references(schema_, names_, constraint_references_);
}

}  // namespace xsdlift::schema
