// The value that a table's ETag column gets with each write.
#pragma once

#include "store/sql/connection.h"

namespace xsdlift::store {

// An expression. A number is counted up, and text is made at random. Throws if the column can take neither.
Sql next_etag(const SqlConnection& connection, const SqlColumn& column);

}  // namespace xsdlift::store
