// Gives each change its verdicts, by comparing what the two schemas accept at every place of a document.
#pragma once

#include "changes/deltas.h"
#include "diff/schema_pair.h"

namespace xsdlift {

// Also adds the change of the target namespace, and one for any break that no other change explains.
std::vector<Change> judge(const SchemaPair& pair, const Deltas& deltas);

}  // namespace xsdlift
