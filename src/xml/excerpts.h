// Lines of a file for messages, found without holding the file.
#pragma once

#include "xml/events.h"

namespace xsdlift::xml {

// For each position its line; of a long line, a part from the column on. Empty where the file has no such text.
std::vector<std::string> excerpts_at(ByteSource& source, const std::vector<TextPosition>& positions);

}  // namespace xsdlift::xml
