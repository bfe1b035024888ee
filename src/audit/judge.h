// Whether the differences between two documents pass an audit.
#pragma once

#include "audit/audit_result.h"
#include "migrate/pipeline.h"

namespace xsdlift::audit {

// What a migration does to the document from before. Without a chain, there is no migration.
struct Expectation {
  const migrate::Chain* chain = nullptr;
  const IndexedDocument* output = nullptr;  // Null if it leaves the document as it is.
  const migrate::MigrationResult* values = nullptr;
  std::function<bool()> would_be_written;  // By migrate, with all its checks.
};

// `path` is that of the new document, which may be the migration's own output if that has the same bytes.
void judge_documents(const Pair<const IndexedDocument*>& documents, const std::string& path,
                     const Expectation& expectation, const migrate::Pipeline& pipeline, AuditResult& result);

}  // namespace xsdlift::audit
