// Validates stored documents, against a given schema or the one that their root element picks.
#pragma once

#include "migrate/migration.h"
#include "store/store.h"

namespace xsdlift {

struct Message {
  Location where;
  std::string text;
  std::string source_line;
  std::string near;  // The start of the tag, to find it in a long line.
};

struct Validation {
  enum class Status { kValid, kInvalid, kSkipped };

  std::string file;
  Status status = Status::kSkipped;
  std::string still_valid_under;  // The label of the old schema, if the document is valid only there.
  std::vector<Message> errors;
  std::vector<Message> warnings;
};

// `schema` may be null.
Validation validate_entry(const Entry& entry, const Migrations& migrations, const DocumentChecker* schema);

}  // namespace xsdlift
