// Which of the defects that lint finds in the old version are gone from the new, and by which edit.
#pragma once

#include "diff/compare.h"

namespace xsdlift::diff {

void add_repairs(const Session& session, const CompareOptions& options, Comparison& comparison);

}  // namespace xsdlift::diff
