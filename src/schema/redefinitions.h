// How a definition inside xs:redefine must refer to its original (src-redefine). Internal to the XSD reader.
#pragma once

#include "schema/definitions.h"

namespace xsdlift::schema {

void check_redefined_type(Definitions& names, const Definition& type);
// For a group or an attribute group. Says whether it refers to its original; if not, it must restrict that.
bool check_self_references(Definitions& names, const Definition& group);

}  // namespace xsdlift::schema
