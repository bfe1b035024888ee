// The diagrams of changes, which the review page draws.
#pragma once

#include "changes/alignment.h"

namespace xsdlift {

// Keeps the children near the marked ones, and counts the others.
void trim_shape(Shape& shape);
// The group around an edit, as `side` has it.
Shape shape_of_edit(const Edit& edit, size_t side);
Shape shape_of_attributes(const std::string& element, const Type& type, const std::string& marked);
Shape shape_of_value(const std::string& name, const std::string& value);

}  // namespace xsdlift
