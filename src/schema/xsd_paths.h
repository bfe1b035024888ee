// The part of XPath that xs:selector and xs:field may use. Internal to the XSD reader.
#pragma once

#include "schema/definitions.h"

namespace xsdlift::schema {

NodePaths read_paths(Definitions& names, const SchemaNode& selector_or_field);

}  // namespace xsdlift::schema
