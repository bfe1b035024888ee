#include "prove/declarations.h"

#include <algorithm>

#include "language/content.h"

namespace xsdlift::prove {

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

bool can_be_consistent(const Element& declaration, const Type* locally_declared) {
  if (!locally_declared || !declaration.alternatives.empty() || !locally_declared->member_types.empty() ||
      !declaration.type->member_types.empty())
    return true;
  return declaration.type->derives_from(*locally_declared) || locally_declared->derives_from(*declaration.type);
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

  std::set<QName> singled_out = source.any_attribute->disallowed_names;
  if (target.any_attribute)
    singled_out.insert(target.any_attribute->disallowed_names.begin(), target.any_attribute->disallowed_names.end());
  std::ranges::copy_if(singled_out, std::back_inserter(names),
                       [&](const QName& name) { return !source.attribute(name) && !target.attribute(name); });

  const auto is_declared = [&](const QName& name) {
    return source.attribute(name) || target.attribute(name) || singled_out.contains(name);
  };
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
