// Validates stored documents, against a given schema or the one that their root element picks.
#pragma once

#include "batch/selection.h"
#include "migrate/migration.h"
#include "migrate/migration_result.h"
#include "schema_set/schema_set.h"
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
  enum class Status { kValid, kInvalid, kSkipped, kUnchecked };

  store::Entry entry;
  Status status = Status::kSkipped;
  QName root;                                // Empty if it is not XML, or is damaged before that.
  bool is_known = false;                     // A schema is meant for its kind, or it is too damaged to tell.
  std::vector<std::string> valid_under;      // Paths of schemas.
  std::string still_valid_under;             // The label of an old schema, if the document is valid only there.
  std::optional<migrate::Status> migration;  // What migrate would make of it, if one takes it and it was tried.
  std::vector<Message> errors;
  std::vector<Message> warnings;
  std::vector<Warning> warnings_if_shared;  // They hold only if another document of the same user gives them too.

  const std::string& file() const { return entry.name.path; }
  void warn(const std::vector<Warning>& more) {
    for (const Warning& each : more) warnings.push_back({each.where, each.text, "", each.rule});
  }
};

constexpr std::array<const char*, 4> kValidationStatusNames{"valid", "invalid", "skipped", "unchecked"};

struct StoreValidator {
  const store::Store& store;
  const migrate::Migrations& migrations;
  schema_set::SchemaSet* schemas = nullptr;  // Without them, the migrations choose.
  size_t max_bytes = kMaxBytesForChecks;     // A larger document is only streamed.

  // On all cores. Calls `show` for one file at a time, in the store's order.
  void run(Selection& selection, const std::function<void(const Validation&)>& show) const;
};

}  // namespace xsdlift::batch
