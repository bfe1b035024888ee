#include "index/markup_scan.h"

#include <algorithm>

namespace xsdlift::index {
namespace {

uint32_t offset_after(std::string_view text, uint32_t from, std::string_view terminator) {
  return static_cast<uint32_t>(std::min(text.find(terminator, from), text.size() - terminator.size()) +
                               terminator.size());
}

}  // namespace

uint32_t end_of_markup(std::string_view text, uint32_t begin) {
  const std::string_view markup = text.substr(begin);
  if (markup.starts_with("<?")) return offset_after(text, begin, "?>");
  if (markup.starts_with("<!--")) return offset_after(text, begin + 4, "-->");
  if (markup.starts_with("<![")) return offset_after(text, begin, "]]>");

  // Only a DOCTYPE has further markup inside it.
  const bool is_doctype = markup.starts_with("<!DOCTYPE");
  uint32_t at = begin + 1;
  while (at < text.size() && text[at] != '>') {
    if (text[at] == '"' || text[at] == '\'') {
      at = offset_after(text, at + 1, text.substr(at, 1));
    } else {
      at = is_doctype && text[at] == '<' ? end_of_markup(text, at) : at + 1;
    }
  }
  return at + 1;
}

}  // namespace xsdlift::index
