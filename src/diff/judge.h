// Gives each change its verdicts, from one proof for each direction.
#pragma once

#include "changes/deltas.h"
#include "diff/comparison.h"
#include "prove/schema_pair.h"

namespace xsdlift::diff {

struct Judged {
  changes::Deltas deltas;
  // One for each change of the deltas; then one for each break that none explains, and one for the target namespace.
  std::vector<JudgedChange> changes;
  // The changes by which a constraint of the new schema may break. Null stands for IDs.
  std::map<const IdentityConstraint*, std::set<ChangeId>> by_constraint;

  // Without the changes that are merged into others, or are unlisted because they are harmless.
  std::vector<JudgedChange> listed() &&;
};

// Without `roots`, every global element is one.
Judged judge(const Session& session, const prove::SchemaPair& pair, const std::vector<QName>& roots = {});

}  // namespace xsdlift::diff
