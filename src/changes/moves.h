// What was removed at one place and added at another is one change.
#pragma once

#include "changes/recorder.h"

namespace xsdlift::changes {

void merge_moves(Recorder& recorder);

// For a child that only one type has: the child that only the other type has, and that holds it there. Null if none.
const Element* wrapper_of(const Edit& edit, const Pair<const Type*>& types);

// The elements of a slot, as `side` has them.
std::vector<const Element*> elements_in(const AlignedParticle& slot, size_t side);

}  // namespace xsdlift::changes
