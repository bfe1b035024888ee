// Gives each change its verdicts, from one proof for each direction.
#pragma once

#include "changes/deltas.h"
#include "diff/comparison.h"
#include "prove/schema_pair.h"

namespace xsdlift::diff {

// How much a comparison tells. With kVerdicts, the only changes are the place that decides each direction.
enum class Detail { kVerdicts, kChanges, kNotes };

struct Judged {
  changes::Deltas deltas;
  // One for each change of the deltas; then one for each break that none explains, and one for the namespaces that
  // moved.
  std::vector<JudgedChange> changes;
  // The changes by which a constraint of the new schema may break. Null stands for IDs.
  std::map<const IdentityConstraint*, std::set<ChangeId>> by_constraint;

  // Without the changes that are merged into others, or are unlisted because they are harmless.
  std::vector<JudgedChange> listed(Detail detail = Detail::kChanges) &&;
};

// Without `roots`, every global element is one.
Judged judge(const Session& session, const prove::SchemaPair& pair, const std::vector<QName>& roots = {},
             Detail detail = Detail::kChanges);

}  // namespace xsdlift::diff
