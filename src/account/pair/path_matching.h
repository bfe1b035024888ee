// Guesses, from the nodes that have no partner yet, which path of the source became which path of the target.
#pragma once

#include "account/child_rules.h"
#include "account/pairing.h"

namespace xsdlift::account {

struct PathMatch {
  IndexNodes sources, targets;
  bool has_same_name = false;
  bool is_sure = false;  // Nodes in the same place belong together, even if they hold nothing alike.
};

struct PathMatches {
  std::vector<PathMatch> elements;  // Outermost first.
  std::vector<PathMatch> values;    // Likeliest first. Also comments and processing instructions.
};

PathMatches match_paths(const Pairing& pairing, ChildRules& rules);

// Whether the value says enough to be recognised far away, and under another name.
bool is_distinctive(const IndexNode& value);

}  // namespace xsdlift::account
