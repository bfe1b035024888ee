// The options that diff, review and history share.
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

// These two add them to a command's own. The second has also those for a single pair, and for the user's documents.
std::vector<Option> with_schema_options(Session& session, CompareArguments& given, std::vector<Option> options);
std::vector<Option> with_compare_options(Session& session, CompareArguments& given, std::vector<Option> options);

diff::CompareOptions options_of(const CompareArguments& given);
diff::Comparison compare_with(Session& session, const CompareArguments& given);

}  // namespace xsdlift::cli
