// The place of a difference, quoted from both documents.
#pragma once

#include "account/account.h"
#include "account/line.h"

namespace xsdlift::account {

Pair<Excerpt> excerpts_of(const Difference& difference, const Account& account);

}  // namespace xsdlift::account
