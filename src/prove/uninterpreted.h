// The obligations of what a schema's defects leave without a meaning.
#pragma once

#include "prove/context.h"

namespace xsdlift::prove {

void add_uninterpreted(ProofContext& context, std::deque<Node>& nodes);

// For each node, whether it or one that it leads to passes the test.
std::unordered_set<const Node*> nodes_leading_to(const std::deque<Node>& nodes,
                                                 const std::function<bool(const Node&)>& test);

}  // namespace xsdlift::prove
