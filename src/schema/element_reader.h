// Reads element declarations, with their alternatives and identity constraints. Internal to the XSD reader.
#pragma once

#include "schema/definitions.h"

namespace xsdlift::schema {

class ElementReader {
 public:
  // The type that an element or an alternative holds or names. Null if it has none.
  using TypeGivenBy = std::function<const Type*(const SchemaNode& place)>;

  // `open` holds the definitions that are being read.
  ElementReader(Schema& schema, Definitions& names, std::vector<const xmlNode*>& open, TypeGivenBy type_given_by)
      : schema_(schema), names_(names), open_(open), type_given_by_(std::move(type_given_by)) {}

  const Element* read_element(const SchemaNode& place);
  // Once all elements are read.
  void link_constraints();

 private:
  void add_alternative(const SchemaNode& place, Element& element);
  void add_constraint(const SchemaNode& place, Element& element);
  void join_substitution_group(const SchemaNode& place, const std::string& written, Element& element);

  Schema& schema_;
  Definitions& names_;
  std::vector<const xmlNode*>& open_;
  TypeGivenBy type_given_by_;
  std::map<std::pair<const xmlNode*, const xml::SchemaFile*>, Element*> elements_;
  std::vector<std::pair<IdentityConstraint*, SchemaNode>> keyrefs_;
  std::vector<std::pair<Element*, SchemaNode>> constraint_references_;
};

}  // namespace xsdlift::schema
