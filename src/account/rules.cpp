#include "account/rules.h"

#include <algorithm>

namespace xsdlift::account {
namespace {

using enum DifferenceKind;
constexpr Approval kPasses = Approval::kNeverNeeded;
constexpr Approval kIfList = Approval::kUnderAList;
constexpr Approval kStops = Approval::kNeeded;

// No way back undoes the loss of a default, since it makes the same mistake in reverse.
// clang-format off
constexpr std::array<DifferenceRule, 26> kRules{{
  // kind               alone    undone   verb              detail
  {kDropped,            kStops,  kIfList, Verb::kDropped,   "", "is lost"},
  {kDroppedDefault,     kStops,  kStops,  Verb::kDropped,   "by default", "was {before} by default, and now has no value"},
  {kLeftToDefault,      kIfList, kIfList, Verb::kDropped,   "for the default", "is left to its default"},
  {kRewritten,          kStops,  kIfList, Verb::kRewritten, "", "changes from {before} to {after}"},
  {kRewrittenDefault,   kStops,  kStops,  Verb::kRewritten, "by default",
                        "changes from {before} to {after}, since the document left it to its default"},
  {kRespelled,          kIfList, kIfList, Verb::kRewritten, "in spelling", "changes from {before} to {after}"},
  {kRenamed,            kStops,  kPasses, Verb::kRenamed,   "to {name}", "is renamed to {name}"},
  {kNewNamespace,       kPasses, kPasses, Verb::kRenamed,   "", "has the new namespace"},
  {kMoved,              kStops,  kPasses, Verb::kMoved,     "to {path}", "moves to {path}"},
  {kMovedAcrossEntries, kStops,  kIfList, Verb::kMoved,     "to {path} across entries", "moves across entries to {path}"},
  {kMovedToOtherEntry,  kStops,  kIfList, Verb::kMoved,     "to {path} of another entry",
                        "moves to {path} of another entry"},
  {kMerged,             kStops,  kIfList, Verb::kMerged,    "", "is merged with others of its name"},
  {kMergedWrappers,     kPasses, kPasses, Verb::kMerged,    "as the schema requires", "is merged with others of its name"},
  {kSplit,              kStops,  kIfList, Verb::kSplit,     "", "is a new entry for what belonged together"},
  {kMovedInText,        kStops,  kIfList, Verb::kMoved,     "in its text", "changes its place in the text"},
  {kInlineDropped,      kStops,  kIfList, Verb::kDropped,   "but not its text", "loses its tags"},
  {kInlineAdded,        kIfList, kIfList, Verb::kAdded,     "around text", "is added around text"},
  {kOutOfListOrder,     kStops,  kIfList, Verb::kMoved,     "in its list", "is out of order in its list"},
  {kOutOfGroupOrder,    kStops,  kIfList, Verb::kMoved,     "in a repeated group",
                        "changes its place in a repeated group, where the order counts"},
  {kOutOfFreeOrder,     kPasses, kPasses, Verb::kMoved,     "among its siblings", "changes its place among its siblings"},
  {kAdded,              kIfList, kIfList, Verb::kAdded,     "", "is added"},
  {kAddedByDefault,     kPasses, kPasses, Verb::kAdded,     "by default", "is added"},
  {kAddedBySchema,      kPasses, kPasses, Verb::kAdded,     "from the schema", "is added"},
  {kAddedByOperator,    kPasses, kPasses, Verb::kAdded,     "from the operator", "is added"},
  {kDefaultWritten,     kPasses, kPasses, Verb::kAdded,     "from the old default", "is written out as {after}"},
  {kImplied,            kPasses, kPasses, Verb::kMoved,     "", ""},
}};
// clang-format on
static_assert(kRules.back().kind == static_cast<DifferenceKind>(kRules.size() - 1) &&
              std::ranges::is_sorted(kRules, {}, &DifferenceRule::kind));

}  // namespace

const DifferenceRule& rule_for(DifferenceKind kind) { return kRules.at(static_cast<size_t>(kind)); }

}  // namespace xsdlift::account
