// The obligations of what has no known meaning: constructs of XSD 1.1, and the defects of a schema.
#pragma once

#include "prove/context.h"

namespace xsdlift::prove {

// Those of the source. For a type, those of its text and attributes are among them.
std::vector<const schema::Uninterpreted*> source_constructs_at(ProofContext& context, const Node& node);
void add_uninterpreted(ProofContext& context, std::deque<Node>& nodes);

// For each node, whether it or one that it leads to or sees passes the test.
std::unordered_set<const Node*> nodes_leading_to(const std::deque<Node>& nodes,
                                                 const std::function<bool(const Node&)>& test);

}  // namespace xsdlift::prove
