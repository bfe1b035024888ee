// A store as the documents of `diff --documents` and `derive --documents`.
#pragma once

#include "batch/store_choice.h"
#include "diff/compare.h"

namespace xsdlift::batch {

// Opens the store at once. Empty if the choice names none.
diff::DocumentWalk walk_of(const StoreChoice& choice);

}  // namespace xsdlift::batch
