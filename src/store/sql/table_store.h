// Documents as the rows of a table in SQLite, PostgreSQL or MariaDB.
#pragma once

#include "store/mixed_store.h"

namespace xsdlift::store {

// Both connect, and throw if the table is not as it is named.
MixedStore::Part table_part(const std::string& name, const StoreOptions& options);
// For a root that a journal holds.
MixedStore::Part table_part_at(const std::string& root);

}  // namespace xsdlift::store
