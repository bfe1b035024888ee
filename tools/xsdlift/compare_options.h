// The options that diff and review share.
#pragma once

#include "command.h"
#include "diff/compare.h"

namespace xsdlift {

// Adds them to a command's own.
std::vector<Option> with_compare_options(CompareOptions& compared, std::vector<Option> options);

}  // namespace xsdlift
