// Warnings about the references to its old version that a migrated document still has.
#pragma once

#include "index/indexed_document.h"
#include "migrate/document_name.h"
#include "migrate/migration.h"

namespace xsdlift::migrate {

// Elements in a namespace that the migrations leave, addresses of the old schema, and parts that XInclude pulls in.
std::vector<Warning> warnings_about_old_references(const Migrations& migrations, const IndexedDocument& input,
                                                   const IndexedDocument& output, const DocumentName& name);

}  // namespace xsdlift::migrate
