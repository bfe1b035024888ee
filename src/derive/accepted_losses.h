// What --forget-default and --drop-value give up.
#pragma once

#include "derive/element_rules.h"

namespace xsdlift::derive {

// Both throw if the old schema has nothing at a path.
DroppedValues dropped_values(const Schema& schema, const Requests& requests);
// The lines for the folder's list of differences.
std::string accepted_lines(const Schema& schema, const Requests& requests, const VersionMarks& version_marks);

}  // namespace xsdlift::derive
