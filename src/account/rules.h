// The one table that says, for each kind of difference, how it is written and when it stops a document.
#pragma once

#include "account/difference.h"

namespace xsdlift::account {

// When a difference stops its document. A line in a list always lets it pass.
enum class Approval : uint8_t {
  kNeverNeeded,
  kUnderAList,  // Only if --accept is given.
  kNeeded,
};

enum class Verb : uint8_t { kAdded, kDropped, kMerged, kMoved, kRenamed, kRewritten, kSplit };
constexpr std::array<std::string_view, 7> kVerbNames{"added",   "dropped",   "merged", "moved",
                                                     "renamed", "rewritten", "split"};
inline std::string_view name_of(Verb verb) { return kVerbNames.at(static_cast<size_t>(verb)); }

struct DifferenceRule {
  DifferenceKind kind;
  Approval approval;
  Approval if_undone;  // By the way back.
  Verb verb;
  // In both, {path} and {name} are those in the target, and {before} and {after} are the values.
  std::string_view detail;    // Follows the path in a line.
  std::string_view sentence;  // Follows "the element /a/b[2]" in a message.
};

const DifferenceRule& rule_for(DifferenceKind kind);

// A schema hint or the DOCTYPE only advises a reader, so no difference in it needs more than kUnderAList.
inline bool is_hint(const IndexNode& node) { return node.is_schema_hint() || node.kind() == index::NodeKind::kDoctype; }

}  // namespace xsdlift::account
