// Pairs the members of two lists by what they hold.
#pragma once

#include "index/node.h"

namespace xsdlift::account {

using NodePairs = std::vector<std::pair<const IndexNode*, const IndexNode*>>;

// What becomes of members that hold nothing alike.
enum class Unlike { kPairedByPosition, kLeft };

// Both lists are in document order.
NodePairs align_lists(const IndexNodes& sources, const IndexNodes& targets, Unlike unlike);

// Equal for values that are probably the same.
uint64_t hash_of_value(const IndexNode& node);
// Of an attribute, its own local name; of a text, that of its element.
std::string_view name_of_value(const IndexNode& node);

}  // namespace xsdlift::account
