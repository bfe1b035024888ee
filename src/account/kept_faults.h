// For --keep-invalid: tells the faults that a document had before from those that its migration brings.
#pragma once

#include "account/account.h"

namespace xsdlift::account {

// The faults of the target that the source does not have at the partner of their node.
std::vector<validate::Fault> new_faults(const Account& account);

}  // namespace xsdlift::account
