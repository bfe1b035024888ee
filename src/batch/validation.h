// Validates stored documents, against a given schema or the one that their root element picks.
#pragma once

#include "migrate/migration.h"
#include "store/store.h"

namespace xsdlift::batch {

// The checks of a migration need a tree, which takes some ten times the document's size.
constexpr size_t kMaxBytesForChecks = size_t{8} << 20;

struct Message {
  Location where;
  std::string text;
  std::string source_line;
  std::string rule;  // As in Warning.

  // For a fault against the schema.
  uint64_t column = 0;
  std::string path;
  std::string clause;
  Location demanded_by;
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

// The schema for a document with this root. Throws if there is none.
using SchemaChoice = std::function<const validate::SchemaValidator&(const QName& root)>;

class StoreValidator {
 public:
  // Without `schema`, the migrations choose. A document larger than `max_bytes` is only streamed.
  StoreValidator(const store::Store& store, const migrate::Migrations& migrations, SchemaChoice schema,
                 size_t max_bytes)
      : store_(store), migrations_(migrations), schema_(std::move(schema)), max_bytes_(max_bytes) {}

  // The entries must come in the store's order.
  Validation validate(const store::Entry& entry);

 private:
  class Input;

  void check(Input& input, Validation& result);
  void run_checks(const Input& input, const migrate::Checks& checks, Validation& result);

  const store::Store& store_;
  const migrate::Migrations& migrations_;
  SchemaChoice schema_;
  size_t max_bytes_;
  migrate::SharedWarnings shared_warnings_;
};

}  // namespace xsdlift::batch
