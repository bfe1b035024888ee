// Validation by libxml2.
#pragma once

#include <libxml/xmlschemas.h>

#include <string>
#include <vector>

#include "xml/schema_files.h"

namespace xsdlift {

// One way in which a document is invalid.
struct Problem {
  const xmlNode* node = nullptr;
  std::string message;
  bool about_value = false;  // A value was refused, rather than the structure.
};

// May be shared between threads.
class CompiledSchema {
 public:
  // Throws if libxml2 refuses the schema, which it also does with some legal ones.
  explicit CompiledSchema(const SchemaFiles& files);

  std::vector<Problem> validate(xmlDoc* tree) const;

 private:
  Owned<xmlSchema, xmlSchemaFree> schema_;
};

}  // namespace xsdlift
