// Finds out what each part of a stylesheet's input is in its output.
#pragma once

#include "migrate/parts.h"

namespace xsdlift {

// Sets `partner` in both, one to one.
void match_parts(DocumentPart& input, DocumentPart& output);

}  // namespace xsdlift
