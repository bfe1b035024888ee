// Words for simple types that stay short, however deeply their unions nest.
#pragma once

#include "base/sides.h"
#include "schema/model.h"

namespace xsdlift::changes {

// Its name, or else what it is made of, one level deep.
std::string brief_name_of(const Type& type);

// For two simple types of one name. It names the innermost type that differs: "the union Role lost xs:token".
std::string redefinition_message(const Pair<const Type*>& types);

}  // namespace xsdlift::changes
