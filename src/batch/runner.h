// Many documents through the pipeline, on several threads, with results in the store's order.
#pragma once

#include "batch/resource_list.h"
#include "migrate/pipeline.h"
#include "store/journal.h"
#include "store/store.h"

namespace xsdlift {

struct Result {
  Entry entry;
  Outcome outcome;
  std::string input;  // Only with `keep_bytes`, as is `outcome.bytes`.
};

struct RunOptions {
  std::string out;             // Write below this folder, or
  Journal* journal = nullptr;  // replace in place, or write nothing.
  bool keep_bytes = false;
  Selection* selection = nullptr;
  unsigned jobs = 1;
};

// Calls `report` for one result at a time. Gives false if it was interrupted.
bool run_batch(const Pipeline& pipeline, const StoreOptions& store, const RunOptions& options,
               const std::function<void(const Result&)>& report);

// How many results a run will give.
size_t count_entries(const StoreOptions& store, Selection* selection);
// Throws if `out` overlaps an input, or if two inputs would be written to one path.
void check_output_folder(const StoreOptions& store, const std::string& out);

}  // namespace xsdlift
