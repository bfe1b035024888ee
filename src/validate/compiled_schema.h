// Validation by libxml2. It decides nothing: it is a judge of witnesses that shares no code with what made them.
#pragma once

#include <libxml/xmlschemas.h>

#include <chrono>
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
  // All but the largest schemas take a tenth of this.
  static constexpr std::chrono::milliseconds kPatience{2000};

  // Throws if libxml2 does not compile the schema in that time.
  explicit CompiledSchema(const SchemaFiles& files, std::chrono::milliseconds patience = kPatience);

  std::vector<Problem> validate(xmlDoc* tree) const;
  // Whether a compilation that took too long may still be running.
  static bool was_any_abandoned();
  // The cause for a schema that does not compile in that time.
  static std::string lateness(std::chrono::milliseconds patience);

 private:
  Owned<xmlSchema, xmlSchemaFree> schema_;
};

}  // namespace xsdlift
