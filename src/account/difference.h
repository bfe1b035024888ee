// One way in which a target document differs from a source document.
#pragma once

#include "index/node.h"

namespace xsdlift::account {

// account/rules.cpp says how each is written, and when it stops a document.
enum class DifferenceKind : uint8_t {
  kDropped,
  kDroppedDefault,
  kLeftToDefault,

  kRewritten,
  kRewrittenDefault,
  kRespelled,

  kRenamed,
  kNewNamespace,  // One that the schemas themselves moved to.

  // An entry is an ancestor that can repeat.
  kMoved,  // Within its entry.
  kMovedAcrossEntries,
  kMovedToOtherEntry,  // Of the same list.
  kMerged,
  kMergedWrappers,  // They hold only elements, and the new schema has room for one.
  kSplit,

  kMovedInText,
  kInlineDropped,  // Its tags are gone, and its text stays.
  kInlineAdded,

  kOutOfListOrder,   // Among like-named nodes.
  kOutOfGroupOrder,  // In a repeated group, or in mixed content.
  kOutOfFreeOrder,   // Where the new content model fixes the order, or gives it no meaning.

  kAdded,
  kAddedByDefault,
  kAddedBySchema,
  kAddedByOperator,
  kDefaultWritten,

  // It has no line, since another difference says it or it means nothing: the new parent on the path of a move, a
  // comment that goes along with an element, another prefix for the same name.
  kImplied,
};

// What was dropped has no target, unless it is left empty. What was added has no source, unless that was empty.
struct Difference {
  DifferenceKind kind = DifferenceKind::kImplied;
  const IndexNode* source = nullptr;
  const IndexNode* target = nullptr;
};
using Differences = std::vector<Difference>;

}  // namespace xsdlift::account
