#pragma once

#include "derive/requests.h"
#include "prove/schema_pair.h"

namespace xsdlift {

// What looks likely beyond `requests`. Each has been tried, so `derive` accepts it.
Requests find_proposals(const SchemaPair& pair, const Requests& requests);

}  // namespace xsdlift
