#pragma once

#include "xpath/budget.h"
#include "xpath/expression.h"

namespace xsdlift::xpath {

// The nodes that pass the test, nearest first.
Sequence nodes_along(Axis axis, const Node& start, const ItemTest& test, Budget& budget);

// Without duplicates. Raises an error if an item is no node.
void sort_in_document_order(Sequence& nodes);

}  // namespace xsdlift::xpath
