// Validates stored documents, against a given schema or the one that their root element picks.
#pragma once

#include "batch/selection.h"
#include "migrate/migration.h"
#include "migrate/migration_result.h"
#include "schema_set/document_verdict.h"
#include "schema_set/schema_set.h"
#include "store/store.h"

namespace xsdlift::batch {

// The checks of a migration need a tree, which takes some ten times the document's size.
constexpr size_t kMaxBytesForChecks = size_t{8} << 20;

using schema_set::Message;

struct Validation : schema_set::DocumentVerdict {
  store::Entry entry;
  std::optional<migrate::Status> migration;  // What migrate would make of it, if one takes it and it was tried.
  std::vector<Warning> warnings_if_shared;   // They hold only if another document of the same user gives them too.
};

struct StoreValidator {
  const store::Store& store;
  const migrate::Migrations& migrations;
  schema_set::SchemaSet* schemas = nullptr;  // Without them, the migrations choose.
  size_t max_bytes = kMaxBytesForChecks;     // A larger document is only streamed.

  // On all cores. Calls `show` for one file at a time, in the store's order.
  void run(Selection& selection, const std::function<void(const Validation&)>& show) const;
};

}  // namespace xsdlift::batch
