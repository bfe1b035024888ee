// Namespaces that move together are one change.
#pragma once

#include "diff/comparison.h"
#include "prove/schema_pair.h"

namespace xsdlift::diff {

// Without judgements. Its list of namespaces is empty if none has moved.
JudgedChange namespace_change(const prove::SchemaPair& pair);

// `changes` were found with the imported namespaces paired, so the last is their move. `unpaired` were found without.
// What only those have is the effect of the move, and gives it its verdicts. All their ids stay matched.
void take_in_unpaired(const std::vector<JudgedChange>& unpaired, std::vector<JudgedChange>& changes);

// For the moves of two schemas of one folder: they share a namespace, or make the same edit, such as "1.0" to "2.0".
bool move_together(const JudgedChange& a, const JudgedChange& b);
void join_moves(const JudgedChange& later, JudgedChange& move);

}  // namespace xsdlift::diff
