// Which definitions xs:override puts in the place of others (XSD 1.1 part 1, 4.2.5). Internal to the XSD reader.
//
// An override reaches its file, and all that this includes or overrides in turn. The outermost one wins. If a.xsd
// overrides T in b.xsd, and b.xsd overrides T and U in c.xsd, then c.xsd is read with the T of a.xsd and the U of
// b.xsd.
#pragma once

#include "schema/definitions.h"

namespace xsdlift::schema {

class Overrides {
 public:
  explicit Overrides(const xml::SchemaFiles& files);

  // What stands in the place of a definition: itself, or its override. A file that is reached both with and without
  // an override gives both.
  std::vector<SchemaNode> in_place_of(const SchemaNode& definition) const;

  // Two in one xs:override that have the same name: the second.
  const std::vector<SchemaNode>& duplicates() const { return duplicates_; }

 private:
  using Replacements = std::map<std::pair<SymbolSpace, std::string>, std::pair<const xmlNode*, const xml::SchemaFile*>>;

  void reach(const xml::SchemaFile& file, const Replacements& replacements);
  Replacements with_children_of(const SchemaNode& link, Replacements outer);

  std::map<const xml::SchemaFile*, std::vector<Replacements>> reached_with_;
  std::vector<std::pair<const xml::SchemaFile*, Replacements>> waiting_;
  std::vector<SchemaNode> duplicates_;
};

}  // namespace xsdlift::schema
