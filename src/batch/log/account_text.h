// The account with which a dry run ends.
#pragma once

#include "account/line.h"

namespace xsdlift::batch {

// A line for each kind, those that need approval first. Empty if there is none. `list` is the file of --write-accept.
std::string account_text(const account::AccountLines& account, const std::string& list);

}  // namespace xsdlift::batch
