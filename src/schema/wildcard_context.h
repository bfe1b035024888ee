// What a wildcard of XSD 1.1 takes from the type around it. Internal to the XSD reader.
#pragma once

#include "schema/definitions.h"

namespace xsdlift::schema {

// Gives `type`, whose content is otherwise complete, its own open content, the schema's default, or its base's.
void add_open_content(Definitions& names, const SchemaNode& body, Type& type, Schema& schema);

// Tells each wildcard of the names that its content model declares. It needs the substitution groups.
void link_sibling_declarations(Schema& schema);

}  // namespace xsdlift::schema
