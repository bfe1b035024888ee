#include "schema/placeholders.h"

#include <fmt/format.h>

#include "schema/builtins.h"

namespace xsdlift::schema {

Uninterpreted Placeholders::undeclared(std::string_view space, const QName& name, const SchemaNode& user) const {
  const std::string message = fmt::format("the {} '{}' is not declared", space, names_.as_written(name).expanded());

  // It is the same part on both sides only if both look for it in the same place.
  std::string text = fmt::format("the {} '{}' is not declared", space, name.expanded());
  for (const xml::MissingImport& missing : schema_.files->missing) {
    if (names_.moved(missing.ns) == name.ns) text += " " + missing.location + missing.fingerprint;
  }
  return {message, text, user.source()};
}

const Type* Placeholders::type(const QName& name, const SchemaNode& user) {
  Type& type = schema_.all_types.emplace_back(restriction_of(builtins().any_simple_type));
  type.name = name;
  type.source = user.source();
  type.uninterpreted.push_back(undeclared("type", name, user));
  return &type;
}

Particle Placeholders::particle(const SchemaNode& reference, Particle particle) {
  Element& element = schema_.all_elements.emplace_back();
  element.name = names_.resolve_ref(reference);
  if (reference.tag() == "group") element.name.local += " (group)";
  element.type = &builtins().any_type;
  element.source = reference.source();
  element.uninterpreted.push_back(undeclared(reference.tag(), names_.resolve_ref(reference), reference));

  particle.kind = Particle::Kind::kElement;
  particle.element = &element;
  return particle;
}

}  // namespace xsdlift::schema
