// For --keep-invalid: tells the faults that a document had before from those that its migration brings.
#pragma once

#include "migrate/parts.h"

namespace xsdlift {

// The faults of `output` that `input` does not have at the same place. The parts must have been matched.
std::vector<Fault> new_faults(const DocumentParts& input, const DocumentParts& output);

}  // namespace xsdlift
