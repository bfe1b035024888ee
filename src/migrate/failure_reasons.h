// Why a document fails, in a form from which `derive` can tell what would help.
#pragma once

#include "account/decide.h"
#include "migrate/migration_result.h"

namespace xsdlift::migrate {

FailureReason reason_for(const account::Unaccepted& difference);

// `faults` are those of the account's target. `were_there_before`: the source has them too.
std::vector<FailureReason> reasons_for(const std::vector<validate::Fault>& faults, account::Account& account,
                                       bool were_there_before);

}  // namespace xsdlift::migrate
