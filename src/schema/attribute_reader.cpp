#include "schema/attribute_reader.h"

#include <fmt/format.h>

#include "schema/builtins.h"
#include "schema/xsd_values.h"

namespace xsdlift::schema {

Attribute AttributeReader::read_attribute(const SchemaNode& place) {
  Attribute made{.type = &builtins().any_simple_type};
  if (!place.get("ref")) {
    made.name = place.is_top_level() ? place.definition->name : names_.local_name_of(place);
    made.type = types_.simple_type_of(place);
  } else if (!place.is_top_level()) {
    made.name = names_.resolve_ref(place);
    const Attribute* builtin = xsi_declaration({made.name.ns, made.name.local});
    if (builtin && names_.version() == XsdVersion::k11) {
      made = *builtin;
    } else if (const Definition* global = names_.find(SymbolSpace::kAttribute, made.name, place, false)) {
      made = read_attribute(global->place);
      made.origins = {global->label};
    } else {
      made.type = placeholders_.type(made.name, place);
    }
  }

  made.source = place.source();
  made.required = place.get("use") == "required";
  if (place.get("inheritable")) made.inheritable = place.flag("inheritable");
  if (auto value_constraint = read_value_constraint(names_, place)) made.value_constraint = std::move(value_constraint);
  return made;
}

std::set<QName> AttributeReader::read_attributes(const SchemaNode& body, Type& type, const Origins& origins) {
  std::set<QName> prohibited;
  for (const SchemaNode& part : body.children()) {
    types_.count_particle(part);
    if (part.tag() == "anyAttribute") add_any_attribute(part, origins, type);
    if (part.tag() == "attributeGroup") add_group(names_.resolve_ref(part), part, origins, type);
    if (part.tag() != "attribute") continue;

    Attribute made = read_attribute(part);
    made.origins = origins;
    if (part.get("use") == "prohibited") {
      prohibited.insert(made.name);
    } else if (names_.version() == XsdVersion::k11 && xsi_declaration({made.name.ns, made.name.local})) {
      add_xsi_attribute(part, std::move(made), type);
    } else if (!made.name.empty()) {
      add_attribute(part, std::move(made), type);
    }
  }
  return prohibited;
}

void AttributeReader::add_default_attributes(const SchemaNode& definition, Type& type) {
  const SchemaNode schema = definition.schema();
  const std::optional<std::string> group = schema.get("defaultAttributes");
  const bool opts_out = definition.get("defaultAttributesApply") && !definition.flag("defaultAttributesApply");
  if (group && !opts_out) add_group(names_.resolve(schema, *group), schema, {}, type);
}

void AttributeReader::check_default_attributes(const SchemaNode& schema) {
  if (const std::optional<std::string> group = schema.get("defaultAttributes"))
    names_.find(SymbolSpace::kAttributeGroup, names_.resolve(schema, *group), schema, false);
}

// The wildcards intersect. A wildcard of its own says how to process, and otherwise that of the first group does.
void AttributeReader::add_any_attribute(const SchemaNode& place, const Origins& origins, Type& type) {
  const Wildcard wildcard = read_wildcard(names_, place);
  type.any_attribute = type.any_attribute ? wildcard.intersected(*type.any_attribute) : wildcard;
  type.any_attribute_origins = origins;
}

void AttributeReader::add_group(const QName& name, const SchemaNode& user, Origins origins, Type& type) {
  const Definition* group = names_.find(SymbolSpace::kAttributeGroup, name, user, true);
  if (!group) return type.uninterpreted.push_back(placeholders_.undeclared("attributeGroup", name, user));
  // XSD 1.1 lets attribute groups refer to each other.
  if (names_.version() == XsdVersion::k11 && std::ranges::count(open_, group->place.node) > 0) return;

  const CycleGuard guard(names_, open_, group->place);
  const std::optional<Wildcard> earlier = type.any_attribute;
  origins.insert(origins.begin(), group->label);
  type.built_from.insert(*group->label);
  if (!guard.circular()) read_attributes(group->place, type, origins);
  if (earlier) type.any_attribute->process_contents = earlier->process_contents;
}

// Any element may have one, so a use says something only if it is required or fixed. The proof does not follow that.
void AttributeReader::add_xsi_attribute(const SchemaNode& place, Attribute made, Type& type) {
  const std::optional<std::string> fixed = place.get("fixed");
  if (!made.required && !fixed) return;
  const std::string demand = "a demand on xsi:" + made.name.local;
  type.uninterpreted.push_back(
      {demand, fmt::format("{} {} {}", demand, made.required, fixed.value_or("")), made.source});
  add_attribute(place, std::move(made), type);
}

void AttributeReader::add_attribute(const SchemaNode& place, Attribute made, Type& type) {
  const Attribute* earlier = type.attribute(made.name);
  if (!earlier) return type.attributes.push_back(std::move(made));
  if (earlier->source.node == made.source.node) return;

  const bool in_group = place.definition->symbol_space == SymbolSpace::kAttributeGroup && !type.base;
  names_.report({"duplicate-declaration", in_group ? "ag-props-correct.2" : "ct-props-correct.4"}, place,
                fmt::format("the attribute '{}' is already declared at {}", made.name.display(),
                            earlier->source.location().text()),
                "remove one of the two", false);
}

}  // namespace xsdlift::schema
