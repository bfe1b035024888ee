// Users' text in Markdown, on one line.
#pragma once

#include <string>
#include <string_view>
#include "prove/verdict.h"

namespace xsdlift::report {

// Blanks at its ends stay.
std::string markdown_text(std::string_view text);

std::string markdown_code(std::string_view text);

// Bold if it is breaking.
std::string markdown_verdict(prove::Verdict verdict);

}  // namespace xsdlift::report
