// Many documents through the pipeline, on several threads, with results in the store's order.
#pragma once

#include "batch/selection.h"
#include "batch/worker.h"

namespace xsdlift::batch {

// Calls `report` for one result at a time, also for each document in hand when it stops. It stops if the session is
// cancelled or `report` gives false, and then gives false. It throws if the store or a thread fails.
bool run_batch(const migrate::Pipeline& pipeline, const store::Store& store, Selection& selection,
               const RunOptions& options, const std::function<bool(const Result&)>& report);

// How many results a run will give.
size_t count_entries(const Session& session, const store::Store& store, Selection selection);

}  // namespace xsdlift::batch
