// Pieces of WordprocessingML, as text. The prefix is always w.
#pragma once

#include <fmt/format.h>

#include <string>

#include "base/text.h"

namespace xsdlift::report {

inline std::string run(std::string_view text, std::string_view tag = "t", std::string_view properties = "") {
  const std::string open = fmt::format("<w:{} xml:space=\"preserve\">", tag);
  const std::string close = fmt::format("</w:{}>", tag);
  return fmt::format("<w:r>{}{}{}{}</w:r>", properties, open,
                     replace_all(as_markup_text(text), "\t", close + "<w:tab/>" + open), close);
}

inline std::string paragraph(std::string_view style, const std::string& runs, const std::string& mark = "") {
  return fmt::format("<w:p><w:pPr><w:pStyle w:val=\"{}\"/>{}</w:pPr>{}</w:p>\n", style, mark, runs);
}

constexpr const char* kWordNamespace = "http://schemas.openxmlformats.org/wordprocessingml/2006/main";
constexpr const char* kRelationshipsNamespace = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

}  // namespace xsdlift::report
