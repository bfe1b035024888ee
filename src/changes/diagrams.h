// The diagrams of changes, which the review page draws.
#pragma once

#include "changes/alignment.h"

namespace xsdlift::changes {

// Keeps the children near the marked ones, and counts the others.
void trim_diagram(Diagram& diagram);
// The group around an edit, as `side` has it.
Diagram diagram_of_edit(const Edit& edit, size_t side);
Diagram diagram_of_attributes(const std::string& element, const Type& type, const std::string& marked);
Diagram diagram_of_value(const std::string& name, const std::string& value);

}  // namespace xsdlift::changes
