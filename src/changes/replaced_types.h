// An element that gets another type, while both types stay in the schema, is one edit.
#pragma once

#include "changes/recorder.h"

namespace xsdlift::changes {

// Merges all the ways in which the two types differ into that change, and drops their deltas: they are not versions of
// each other.
void merge_replaced_types(Recorder& recorder);

}  // namespace xsdlift::changes
