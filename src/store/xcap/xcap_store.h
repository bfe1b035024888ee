// Documents on a live XCAP server (RFC 4825). It has no listing, so the user names them.
#pragma once

#include "store/mixed_store.h"

namespace xsdlift::store {

// `options.listed` are the documents: XCAP names, or paths or URLs below the root. Sends no request yet.
MixedStore::Part xcap_part(const std::string& root, const StoreOptions& options);

}  // namespace xsdlift::store
