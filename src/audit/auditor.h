// Holds one file that another tool wrote against the file from before.
#pragma once

#include "audit/audit_result.h"
#include "migrate/pipeline.h"
#include "schema_set/schema_set.h"

namespace xsdlift::audit {

struct AuditedFile {
  std::string_view bytes;
  const migrate::DocumentName* name = nullptr;
};

// Takes back the value of a worksheet row that could also mean another document than that of `side`.
using RowCheck = std::function<void(size_t side, migrate::MigrationResult& values)>;

// May be shared between threads.
struct Auditor {
  // It has the migrations, the operator's values, and the list of --accept.
  const migrate::Pipeline& pipeline;
  // If they are set, no migration is asked.
  Pair<schema_set::SchemaSet*> schemas{};

  // Bad input is a result, not an exception.
  AuditResult compare(const Pair<AuditedFile>& files, const RowCheck& check_rows) const;
};

}  // namespace xsdlift::audit
