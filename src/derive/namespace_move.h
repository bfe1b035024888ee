// The templates that move documents to other namespaces.
#pragma once

#include "derive/xslt_names.h"

namespace xsdlift::derive {

// Templates in the mode "move", and the named ones that they call.
Lines namespace_move_templates(const XsltNames& xslt_names);
// The context element under its own name, in that namespace.
Lines moved_element(const std::string& ns, const Lines& body);

}  // namespace xsdlift::derive
