// The regular expressions of xs:pattern.
#pragma once

#include <string_view>

#include "language/terms.h"

namespace xsdlift {

// Throws an Error without a location if `pattern` is not one.
Term parse_pattern(Terms& terms, std::string_view pattern);

// Every character that XML 1.0 allows.
const SymbolSet& xml_characters();

}  // namespace xsdlift
