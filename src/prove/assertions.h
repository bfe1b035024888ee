// The obligations of assertions, and what the source's own tests prove of the other obligations.
#pragma once

#include "prove/context.h"

namespace xsdlift::prove {

void add_assertions(ProofContext& context, std::deque<Node>& nodes);

}  // namespace xsdlift::prove
