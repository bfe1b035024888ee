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

// libxml2 does not compile a schema.
class Refusal : public Error {
 public:
  Refusal(const Location& where, const std::string& cause, bool reliable = false)
      : Error(where, cause), reliable_(reliable) {}

  // False for the kinds of complaint that libxml2 also makes of legal schemas.
  bool is_reliable() const { return reliable_; }

 private:
  bool reliable_;
};

// May be shared between threads.
class CompiledSchema {
 public:
  // Throws a Refusal.
  explicit CompiledSchema(const SchemaFiles& files);

  std::vector<Problem> validate(xmlDoc* tree) const;
  // Whether a compilation that took too long may still be running.
  static bool was_any_abandoned();

 private:
  Owned<xmlSchema, xmlSchemaFree> schema_;
};

}  // namespace xsdlift
