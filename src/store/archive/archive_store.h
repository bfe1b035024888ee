// Documents as the members of a tar or zip file. It can be read, and copied with --out, but not changed in place.
#pragma once

#include "store/mixed_store.h"

namespace xsdlift::store {

// Reads the whole archive once, and throws if it is damaged or expands past the limit.
MixedStore::Part archive_part(const std::string& path, const StoreOptions& options);

}  // namespace xsdlift::store
