// Writes the rules as an XSLT 1.0 stylesheet.
#pragma once

#include "derive/steps.h"

namespace xsdlift {

std::string stylesheet_text(const std::deque<Step>& rules, const Dialect& dialect, const Additions& additions,
                            const std::string& heading);

}  // namespace xsdlift
