#pragma once

#include "migrate/pipeline.h"
#include "store/store.h"

namespace xsdlift::batch {

// A worksheet row may name its document by a relative path, as the first release wrote them all. If that path could
// also mean another document, the outcome becomes `needs-input`, with the row and the other document named.
void refuse_ambiguous_rows(const migrate::Pipeline& pipeline, const store::Store& store, const store::Entry& entry,
                           std::string_view bytes, migrate::MigrationResult& outcome);

}  // namespace xsdlift::batch
