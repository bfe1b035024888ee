#pragma once

#include "derive/requests.h"
#include "prove/schema_pair.h"

namespace xsdlift::derive {

// What looks likely beyond `requests`. Each has been tried, so `derive` accepts it.
Requests find_proposals(const prove::SchemaPair& pair, const Requests& requests);

}  // namespace xsdlift::derive
