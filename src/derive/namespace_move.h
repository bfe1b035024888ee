// The templates that move documents to another namespace.
#pragma once

#include "derive/dialect.h"

namespace xsdlift {

// Templates in the mode "move", and the named template "prefixes".
Lines namespace_move_templates(const Dialect& dialect);
// The context element under its own name, in its new namespace if it has one.
Lines moved_element(const Dialect& dialect, const Lines& body);

}  // namespace xsdlift
