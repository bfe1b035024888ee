// The XSLT for the edits of one rule. The templates and modes that it calls are those of xsdlift.xsl.
#pragma once

#include "derive/edits.h"
#include "derive/plan/xpath_names.h"
#include "derive/text/markup.h"

namespace xsdlift::derive {

// `default_namespace` is that of the stylesheet's root element.
std::vector<Markup> instructions_for(const Edits& edits, XPathNames& names, const std::string& default_namespace);

// For an attribute value template.
std::string without_expressions(const std::string& text);
Markup with_param(const std::string& name, const std::string& select);

}  // namespace xsdlift::derive
