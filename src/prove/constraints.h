// The obligations of xs:unique, xs:key and xs:keyref.
#pragma once

#include "prove/graph_walk.h"

namespace xsdlift::prove {

// `everything` has visited each node.
void add_constraints(ProofContext& context, std::deque<Node>& nodes, const GraphWalk& everything);

}  // namespace xsdlift::prove
