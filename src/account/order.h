// The part of the comparison that looks at the order of the nodes with a partner.
#pragma once

#include "account/child_rules.h"
#include "account/difference.h"
#include "account/pairing.h"

namespace xsdlift::account {

// Adds to `differences`.
void compare_order(const Pairing& pairing, ChildRules& rules, Differences& differences);

}  // namespace xsdlift::account
