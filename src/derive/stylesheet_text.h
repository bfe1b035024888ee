// Writes the rules as an XSLT 1.0 stylesheet.
#pragma once

#include "derive/element_rules.h"

namespace xsdlift::derive {

std::string stylesheet_text(const std::deque<ElementRule>& rules, const XsltNames& xslt_names,
                            const Additions& additions, const std::string& heading);

}  // namespace xsdlift::derive
