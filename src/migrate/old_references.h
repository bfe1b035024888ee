// Warnings about the references to its old version that a migrated document still has.
#pragma once

#include "index/indexed_document.h"
#include "migrate/document_name.h"
#include "migrate/migration.h"

namespace xsdlift::migrate {

// Elements in a namespace that the migrations leave, and addresses of the old schema.
std::vector<Warning> warnings_about_old_references(const Migrations& migrations, const IndexedDocument& input,
                                                   const IndexedDocument& output);
// The parts that XInclude pulls in, and that the run leaves behind. A skipped document is asked only for known kinds.
std::vector<Warning> warnings_about_included_parts(const Migrations& migrations, const IndexedDocument& document,
                                                   const DocumentName& name);

}  // namespace xsdlift::migrate
