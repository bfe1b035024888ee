// Finds what changed between two schemas, without judging it.
#pragma once

#include "changes/deltas.h"

namespace xsdlift {

// Walks pairs of declarations from the roots, breadth first, so that each change gets its shortest path and names of
// types do not matter. Without `roots`, every global element is one.
Deltas find_deltas(const Pair<const Schema*>& schemas, const std::vector<QName>& roots);

// The types that a document may give `element`: its own, unless abstract, and those that xsi:type can name.
bool can_have_type(const Element& element, const Type* type);

}  // namespace xsdlift
