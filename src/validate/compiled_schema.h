// Validation by libxml2. It decides nothing: it is a judge of witnesses that shares no code with what made them.
#pragma once

#include <libxml/xmlschemas.h>

#include <string>
#include <vector>

#include "xml/schema_files.h"

namespace xsdlift {

struct Problem {
  const xmlNode* node = nullptr;
  std::string message;
};

// May be shared between threads.
class CompiledSchema {
 public:
  // Throws if libxml2 does not compile the schema.
  explicit CompiledSchema(const SchemaFiles& files);

  std::vector<Problem> validate(xmlDoc* tree) const;
  // Whether a compilation that took too long may still be running.
  static bool was_any_abandoned();

 private:
  Owned<xmlSchema, xmlSchemaFree> schema_;
};

}  // namespace xsdlift
