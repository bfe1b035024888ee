// Constructs of XSD 1.1. They are not interpreted, so all that could bear on their meaning is noted.
#pragma once

#include "schema/definitions.h"

namespace xsdlift::schema {

Uninterpreted read_newer_element(Definitions& names, const SchemaNode& place, const std::string& name);
Uninterpreted read_newer_attribute(Definitions& names, const SchemaNode& place, const std::string& name);

}  // namespace xsdlift::schema
