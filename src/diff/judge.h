// Gives each change its verdicts, from one proof for each direction.
#pragma once

#include "changes/deltas.h"
#include "diff/comparison.h"
#include "prove/schema_pair.h"

namespace xsdlift::diff {

// How much a comparison tells. With kVerdicts, the only changes are the place that decides each direction.
enum class Detail { kVerdicts, kChanges, kNotes };

// The changes by which a constraint or an assertion of the new schema may break. Two nulls stand for IDs.
using ChangesByConstraint = std::map<std::pair<const IdentityConstraint*, const schema::XPath*>, std::set<ChangeId>>;

struct Judged {
  changes::Deltas deltas;
  // One for each change of the deltas; then one for each break that none explains, and one for the namespaces that
  // moved.
  std::vector<JudgedChange> changes;
  ChangesByConstraint by_constraint;

  // Without the changes that are merged into others, or are unlisted because they are harmless.
  std::vector<JudgedChange> listed(Detail detail = Detail::kChanges) &&;
};

// Without `roots`, every global element is one.
Judged judge(const Session& session, const prove::SchemaPair& pair, const std::vector<QName>& roots = {},
             Detail detail = Detail::kChanges);

}  // namespace xsdlift::diff
