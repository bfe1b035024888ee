// What an audit does not count as a difference.
#pragma once

#include "account/account.h"

namespace xsdlift::audit {

// Whether the two have the same nodes, in the same order and with the same values. If so, they need no account.
bool differ_only_in_layout(const IndexedDocument& first, const IndexedDocument& second);

// Turns these into kImplied: a default that only the new schema gives, and other blanks between the same elements.
void set_aside_layout(account::Account& account);

}  // namespace xsdlift::audit
