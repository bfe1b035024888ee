// Placeholders for what a schema refers to but does not declare, so that the rest of it keeps its meaning. Internal to
// the XSD reader.
#pragma once

#include "schema/definitions.h"

namespace xsdlift::schema {

class Placeholders {
 public:
  Placeholders(Schema& schema, Definitions& names) : schema_(schema), names_(names) {}

  const Type* type(const QName& name, const SchemaNode& user);
  // For a reference to an element or a group. A group becomes an element under a name that no document can have.
  Particle particle(const SchemaNode& reference, Particle particle);
  // Names what `user` does not find.
  Uninterpreted undeclared(std::string_view space, const QName& name, const SchemaNode& user) const;

 private:
  Schema& schema_;
  Definitions& names_;
};

}  // namespace xsdlift::schema
