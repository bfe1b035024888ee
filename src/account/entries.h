// An entry is an element that can repeat. This part of the comparison tells whether what belonged to one still does.
#pragma once

#include <unordered_map>

#include "account/child_rules.h"
#include "account/difference.h"
#include "account/pairing.h"

namespace xsdlift::account {

class Entries {
 public:
  Entries(const Pairing& pairing, ChildRules& rules) : pairing_(pairing), rules_(rules) {}

  // kMoved, kMovedAcrossEntries or kMovedToOtherEntry, for a source node that is not in place.
  DifferenceKind kind_of_move(const IndexNode& source);

  // The rest is for an element without a partner, of either document.

  // The outermost nodes inside it that have a partner, comments and default attributes aside.
  IndexNodes kept_inside(const IndexNode& element) const;
  // Whether it is one of several that say which nodes belong together, and nothing else says so.
  bool is_regrouping(const IndexNode& element);
  // If it is a bare wrapper, and one bare wrapper of its name is left: that one's partner. Otherwise null.
  const IndexNode* merged_into(const IndexNode& element);

 private:
  IndexNodes entries_around(const IndexNode& node);
  DifferenceKind judge_entries_left(const IndexNode& node);
  const IndexNode* kept_namesake(const IndexNode& element);

  const Pairing& pairing_;
  ChildRules& rules_;
  std::unordered_map<const IndexNode*, const IndexNode*> kept_namesakes_;
};

}  // namespace xsdlift::account
