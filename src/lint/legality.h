// What the commands that use a schema say when it is not legal.
#pragma once

#include "schema/model.h"

namespace xsdlift {

// A few lines, about missing imports too. Throws if a breach leaves open what the schema means.
std::vector<std::string> schema_warnings(const Schema& schema);

}  // namespace xsdlift
