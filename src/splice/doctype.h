// The DOCTYPE that a stylesheet asks for.
#pragma once

#include "index/indexed_document.h"

namespace xsdlift::splice {

// Whether `wanted` has a DOCTYPE with an external identifier, and `input` has none or another.
bool asks_for_other_doctype(const IndexedDocument& input, const xmlDoc* wanted);

// Gives the well-formed `text` that DOCTYPE. An internal subset stays.
void write_doctype(std::string& text, const xmlDoc* wanted, std::string_view line_end);

}  // namespace xsdlift::splice
