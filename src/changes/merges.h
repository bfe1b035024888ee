// One edit can show in many components. This lists it once, in its own words.
#pragma once

#include "changes/recorder.h"

namespace xsdlift::changes {

void merge_parts_of_one_edit(Recorder& recorder);

}  // namespace xsdlift::changes
