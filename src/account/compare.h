// Reads the differences off a pairing. It is trusted, and so it guesses nothing. With any pairing, the source with the
// differences applied is the target.
#pragma once

#include "account/child_rules.h"
#include "account/difference.h"
#include "account/name_and_value_comparer.h"
#include "account/pairing.h"

namespace xsdlift::account {

Differences compare_nodes(const Pairing& pairing, ChildRules& rules, NameAndValueComparer& comparer);

}  // namespace xsdlift::account
