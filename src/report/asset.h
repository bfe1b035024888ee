// The style sheets, scripts and parts of Word files in src/report/assets.
#pragma once

#include <string>

#include "base/file_system.h"

namespace xsdlift::report {

inline std::string asset(const std::string& name) { return builtin_files().read("builtin:/src/report/assets/" + name); }

}  // namespace xsdlift::report
