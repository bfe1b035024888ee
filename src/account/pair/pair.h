// Proposes a pairing. Nothing here is trusted: a poor pairing makes the account longer, but cannot hide a difference.
#pragma once

#include "account/child_rules.h"
#include "account/pairing.h"

namespace xsdlift::account {

Pairing pair_nodes(const IndexedDocument& source, const IndexedDocument& target, ChildRules& rules);

}  // namespace xsdlift::account
