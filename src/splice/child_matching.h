// Finds, for the children of an element in a stylesheet's result, the nodes of the input that they came from.
// Any matching gives a correct document; a good one keeps more of the input's bytes.
#pragma once

#include <deque>
#include <map>

#include "splice/same_tree.h"

namespace xsdlift::splice {

// Nodes that found no place under their own parent, by local name. They may turn up a level deeper or higher.
using UnmatchedNodes = std::map<std::string_view, std::deque<const IndexNode*>>;

IndexNodes markup_in(const IndexNode& parent);

// For each of `wanted`, a node of `source` or of `unmatched`, or null. What is left of `source` joins `unmatched`.
IndexNodes match_children(const IndexNodes& source, const std::vector<const xmlNode*>& wanted,
                          UnmatchedNodes& unmatched);

// The positions of the fewest nodes whose moving explains the order of `matched`. Only children of `parent` count.
std::vector<size_t> moved_positions(const IndexNodes& matched, const IndexNode& parent);

}  // namespace xsdlift::splice
