// What --out must not do to the input, and what may lie in it from earlier runs.
#pragma once

#include "batch/log/findings.h"
#include "store/store.h"

namespace xsdlift::batch {

// Throws if `out` overlaps an input, or if two inputs would be written to one path.
void check_output_folder(const store::Store& store, const store::StoreOptions& options, const std::string& out);

// The files below `out` that have no original in the folder `original`. `own_files` are canonical, and do not count.
Mention find_leftovers(const std::string& original, const std::string& out, std::set<std::string> own_files);

}  // namespace xsdlift::batch
