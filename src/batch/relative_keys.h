#pragma once

#include "migrate/pipeline.h"
#include "store/store.h"

namespace xsdlift {

// A worksheet row may name its document by a relative path, as the first release wrote them all. If that path could
// also mean another document, the outcome becomes `needs-input`, with the row and the other document named.
void refuse_ambiguous_rows(const Pipeline& pipeline, const Store& store, const Entry& entry, std::string_view bytes,
                           MigrationResult& outcome);

}  // namespace xsdlift
