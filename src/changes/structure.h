// Finds what changed between two schemas, without judging it.
#pragma once

#include "changes/deltas.h"

namespace xsdlift::changes {

// Without `roots`, every global element is one.
Deltas find_deltas(const Pair<const Schema*>& schemas, const std::vector<QName>& roots);

}  // namespace xsdlift::changes
