// The changes of xs:unique, xs:key and xs:keyref.
#pragma once

#include "changes/recorder.h"

namespace xsdlift::changes {

// Each constraint that the other element does not have, whatever its name, is added or removed.
void record_constraints(Recorder& recorder, const Pair<const Element*>& elements, const std::string& path);
// After the walk: one that was removed and one that was added in its place become one change.
void pair_constraints(Recorder& recorder);

}  // namespace xsdlift::changes
