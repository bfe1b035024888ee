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
  std::string rule;  // As in Warning.
};

struct Validation {
  enum class Status { kValid, kInvalid, kSkipped };

  std::string file;
  Status status = Status::kSkipped;
  bool examined = false;          // It was read as XML, or should have been.
  std::string still_valid_under;  // The label of the old schema, if the document is valid only there.
  std::vector<Message> errors;
  std::vector<Message> warnings;
};

class StoreValidator {
 public:
  // `schema` may be null.
  StoreValidator(const Store& store, const Migrations& migrations, const DocumentChecker* schema)
      : store_(store), migrations_(migrations), schema_(schema) {}

  // The entries must come in the store's order.
  Validation validate(const Entry& entry);

 private:
  void read_and_check(const Entry& entry, std::string& bytes, Validation& result);
  void check(const Entry& entry, const Document& document, Validation& result);
  void run_checks(const Entry& entry, const Checks& checks, const Document& document, Validation& result);

  const Store& store_;
  const Migrations& migrations_;
  const DocumentChecker* schema_;
  SharedWarnings shared_warnings_;
};

}  // namespace xsdlift
