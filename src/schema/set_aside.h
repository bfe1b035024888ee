// Lets a schema with defects be used for all that they do not touch.
#pragma once

#include "schema/model.h"

namespace xsdlift::schema {

// Marks the type or element around each defect as having no known meaning, and what derives from such a type. A defect
// that lies in neither marks the whole schema. A pattern or test at the place of a defect is taken out.
void set_aside(Schema& schema, const std::vector<Defect>& defects);

}  // namespace xsdlift::schema
