// The options that diff and review share.
#pragma once

#include "batch/store_choice.h"
#include "command.h"
#include "diff/compare.h"

namespace xsdlift::cli {

struct CompareArguments {
  diff::CompareOptions options;
  batch::StoreChoice documents;
  uint64_t seconds_for_libxml2 = 0;  // 0: the usual.
};

// Adds them to a command's own.
std::vector<Option> with_compare_options(Session& session, CompareArguments& given, std::vector<Option> options);

diff::Comparison compare_with(Session& session, const CompareArguments& given);

}  // namespace xsdlift::cli
