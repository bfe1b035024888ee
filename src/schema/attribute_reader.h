// Reads attribute declarations, groups and wildcards. Internal to the XSD reader.
#pragma once

#include "schema/definitions.h"
#include "schema/placeholders.h"

namespace xsdlift::schema {

class AttributeReader {
 public:
  // What it needs of the reader of types.
  struct Types {
    std::function<const Type*(const SchemaNode& declaration)> simple_type_of;
    std::function<void(const SchemaNode& place)> count_particle;
  };

  // `open` holds the definitions that are being read.
  AttributeReader(Definitions& names, Placeholders& placeholders, std::vector<const xmlNode*>& open, Types types)
      : names_(names), placeholders_(placeholders), open_(open), types_(std::move(types)) {}

  Attribute read_attribute(const SchemaNode& place);
  // Adds the attributes under `body` to `type`, and gives the names of the prohibited ones.
  std::set<QName> read_attributes(const SchemaNode& body, Type& type, const Origins& origins = {});
  // Those of the group that the schema names in defaultAttributes, unless the type opts out.
  void add_default_attributes(const SchemaNode& definition, Type& type);

  // That group must exist, even if no type takes it.
  void check_default_attributes(const SchemaNode& schema);

 private:
  void add_any_attribute(const SchemaNode& place, const Origins& origins, Type& type);
  void add_group(const QName& name, const SchemaNode& user, Origins origins, Type& type);
  void add_xsi_attribute(const SchemaNode& place, Attribute made, Type& type);
  void add_attribute(const SchemaNode& place, Attribute made, Type& type);

  Definitions& names_;
  Placeholders& placeholders_;
  std::vector<const xmlNode*>& open_;
  Types types_;
};

}  // namespace xsdlift::schema
