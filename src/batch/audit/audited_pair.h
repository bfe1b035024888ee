// A file before and after another tool's work, and what the audit finds.
#pragma once

#include "audit/audit_result.h"
#include "store/store.h"

namespace xsdlift::batch {

using EntryPair = Pair<std::optional<store::Entry>>;

struct AuditedPair {
  EntryPair entries;  // One may be absent.
  audit::AuditResult result;
  Pair<std::string> sha256;  // Empty where there are no bytes, or none was asked for.

  const store::Entry& entry() const { return entries[kOld] ? *entries[kOld] : entries[kNew].value(); }
};

}  // namespace xsdlift::batch
