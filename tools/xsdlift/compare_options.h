// The options that diff and review share.
#pragma once

#include "command.h"
#include "diff/compare.h"
#include "store_options.h"

namespace xsdlift {

// Adds them to a command's own.
std::vector<Option> with_compare_options(CompareOptions& compared, StoreChoice& documents, std::vector<Option> options);
Comparison compare_with(CompareOptions compared, const StoreChoice& documents);

}  // namespace xsdlift
