// Two WSDL files as contracts, and the verdict for their clients.
#pragma once

#include "diff/compare.h"

namespace xsdlift::diff {

// Call once the schemas have been compared. A side that has no such file is empty.
void add_contract_changes(const Session& session, const std::vector<Pair<extract::Container>>& contracts,
                          const CompareOptions& options, Comparison& comparison);

}  // namespace xsdlift::diff
