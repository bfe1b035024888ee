// Whether a restriction asks at least as much of each child as its base does (XSD 1.1, cos-content-act-restrict.2).
#pragma once

#include "lint/diagnostic.h"

namespace xsdlift::lint {

// Only children that both content models take are looked at. The diagnostic has no fix.
std::optional<Diagnostic> check_bindings(const Schema& schema, const Type& derived, const Type& base);

}  // namespace xsdlift::lint
