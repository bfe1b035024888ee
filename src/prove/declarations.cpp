#include "prove/declarations.h"

#include <algorithm>

#include "language/content.h"

namespace xsdlift::prove {
namespace {

bool is_id_attribute(const Attribute& attribute) {
  return !attribute.type->item_type && schema::id_role_of(*attribute.type) == schema::IdRole::kId;
}

}  // namespace

const Element& declaration_under(const Schema& schema, schema::ProcessContents process, const QName& name) {
  if (process == schema::ProcessContents::kSkip) return schema::builtins().skipped_element;
  if (const Element* global = schema.element(name)) return *global;
  return process == schema::ProcessContents::kLax ? schema::builtins().undeclared_element
                                                  : schema::builtins().strictly_undeclared_element;
}

const Element& declaration_under(const Schema& schema, const Particle& leaf, const QName& name) {
  if (leaf.wildcard) return declaration_under(schema, leaf.wildcard->process_contents, name);
  const Element* global = leaf.element->global ? schema.element(name) : nullptr;
  return global ? *global : *leaf.element;
}

const Particle& model_of(const Element& element, const Type& type) {
  static const Particle nothing{.kind = Particle::Kind::kChoice};
  if (is_fixed(element) && !type.particle.can_be_empty()) return nothing;
  return is_fixed(element) || !type.holds_elements() ? schema::builtins().string.particle : type.particle;
}

bool is_left_to_others(const Schema& source, const Schema& target, const std::string& ns) {
  const auto has_file = [&](const Schema& schema) {
    return std::ranges::count(schema.files->files, ns, &xml::SchemaFile::target_namespace) > 0;
  };
  return !has_file(source) && !has_file(target);
}

AttributeUse use_of_attribute(const Schema& schema, const Type& type, const QName& name) {
  if (const Attribute* declared = type.attribute(name)) return {.is_allowed = true, .declaration = declared};
  if (!type.any_attribute || !type.any_attribute->admits(name.ns)) return {};

  const schema::ProcessContents process = type.any_attribute->process_contents;
  const Attribute* global = process == schema::ProcessContents::kSkip ? nullptr : schema.attribute(name);
  if (!global) return {.is_allowed = process != schema::ProcessContents::kStrict, .is_by_wildcard = true};

  // cvc-complex-type.5.2
  const bool is_second_id = is_id_attribute(*global) && std::ranges::any_of(type.attributes, is_id_attribute);
  return {.is_allowed = !is_second_id, .is_by_wildcard = true, .declaration = global};
}

bool is_unusual_attribute(const Type& source_type, const AttributeUse& source, const AttributeUse& target) {
  return source.is_allowed && !source.declaration &&
         source_type.any_attribute->process_contents == schema::ProcessContents::kLax && target.declaration;
}

std::vector<QName> attribute_names(const Schema& source_schema, const Type& source, const Schema& target_schema,
                                   const Type& target) {
  std::vector<QName> names;
  for (const Attribute& each : source.attributes) names.push_back(each.name);
  for (const Attribute& each : target.attributes) {
    if (!source.attribute(each.name)) names.push_back(each.name);
  }
  if (!source.any_attribute) return names;

  const auto is_declared = [&](const QName& name) { return source.attribute(name) || target.attribute(name); };
  const auto is_taken = [&](const QName& name) {
    return is_declared(name) || source_schema.attribute(name) || target_schema.attribute(name);
  };
  std::vector<const Wildcard*> wildcards{&*source.any_attribute};
  if (target.any_attribute) wildcards.push_back(&*target.any_attribute);
  for (const std::string& ns : language::namespace_classes(wildcards))
    names.push_back(language::undeclared_name(ns, is_taken));

  for (const Schema* schema : {&source_schema, &target_schema}) {
    for (const auto& [name, global] : schema->attributes) {
      const bool is_listed = is_declared(name) || (schema != &source_schema && source_schema.attribute(name));
      if (!is_listed && name.ns != xml::kXsiNamespace) names.push_back(name);
    }
  }
  return names;
}

}  // namespace xsdlift::prove
