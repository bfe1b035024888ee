#include "report/markdown.h"

#include <fmt/format.h>
#include "base/text.h"

namespace xsdlift::report {

// Entities rather than backslashes for what a code host would still act on: tags, mentions and bare links.
std::string markdown_text(std::string_view text) {
  std::string out;
  const std::string line = printable(replace_all(replace_all(text, "\n", " "), "\t", " "));
  for (size_t at = 0; at < line.size(); ++at) {
    const char c = line[at];
    const bool starts_link =
        line.compare(at, 3, "://") == 0 || (c == '.' && at >= 3 && line.compare(at - 3, 3, "www") == 0);
    if (c == '<' || c == '>' || c == '&') {
      out += c == '<' ? "&lt;" : c == '>' ? "&gt;" : "&amp;";
    } else if (c == '@') {
      out += "@&#8203;";
    } else {
      if (starts_link || std::string_view("\\`*_[]|#~$!").find(c) != std::string_view::npos) out += '\\';
      out += c;
    }
  }
  return out;
}

std::string markdown_code(std::string_view text) {
  const std::string line = printable(collapse(text));
  return line.empty() || line.find('`') != std::string::npos ? markdown_text(line) : "`" + line + "`";
}

std::string markdown_verdict(prove::Verdict verdict) {
  return fmt::format(fmt::runtime(verdict == prove::Verdict::kBreaking ? "**{}**" : "{}"), prove::name_of(verdict));
}

}  // namespace xsdlift::report
