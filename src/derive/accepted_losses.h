// What --drop, --drop-value and --forget-default give up.
#pragma once

#include "derive/plan/place_rules.h"

namespace xsdlift::derive {

// The lines for the folder's list of differences. `version_marks` has the new value by path.
std::string accepted_lines(const PlaceRules& rules, const std::map<std::string, std::string>& version_marks,
                           const XPathNames& names);

}  // namespace xsdlift::derive
