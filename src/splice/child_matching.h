// Finds, for the children of an element in a stylesheet's result, the pieces of the input that they came from.
// Any matching gives a correct document; a good one keeps more of the input's bytes.
#pragma once

#include <deque>
#include <map>

#include "splice/source_map.h"

namespace xsdlift {

// Pieces that found no place under their own parent, by local name. They may turn up a level deeper or higher.
using Strays = std::map<std::string_view, std::deque<const Piece*>>;

// For each of `wanted`, one of `own` or of `strays`, or null. What is left of `own` joins the strays.
std::vector<const Piece*> match_children(const std::vector<const Piece*>& own,
                                         const std::vector<const xmlNode*>& wanted, Strays& strays);

// The positions of the fewest pieces whose moving explains the order of `matched`. Only children of `parent` count.
std::vector<size_t> moved_positions(const std::vector<const Piece*>& matched, const xmlNode* parent);

}  // namespace xsdlift
