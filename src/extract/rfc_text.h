// RFCs and Internet-Drafts, as text or as their XML source.
#pragma once

#include "extract/text_line.h"

namespace xsdlift::extract {

TextLines numbered_lines(std::string_view text);
// Without footers and headers, and with folded lines (RFC 8792) joined.
TextLines lines_of_rfc_text(std::string_view text);
// The lines of its artwork and source code.
TextLines lines_of_rfc_source(std::string_view xml, const std::string& file);

}  // namespace xsdlift::extract
