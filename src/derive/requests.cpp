#include "derive/requests.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "xml/encoding.h"

namespace xsdlift::derive {
namespace {

// Blanks inside it may be data. An editor may have put a no-break space around it.
std::string value_in(std::string_view rest) {
  constexpr std::string_view kNoBreakSpace = "\u00A0";
  for (rest = trim(rest); rest.starts_with(kNoBreakSpace);) rest = trim(rest.substr(kNoBreakSpace.size()));
  while (rest.ends_with(kNoBreakSpace)) rest = trim(rest.substr(0, rest.size() - kNoBreakSpace.size()));
  return std::string(rest);
}

}  // namespace

Requests ticked_proposals(const FileSystem& files, const std::string& path) {
  if (!files.exists(path)) return {};

  const std::string text =
      replace_all(replace_all(xml::decode_plain_text(files.read(path), path), "\r\n", "\n"), "\r", "\n");
  Requests ticked;
  Location where{path};
  for (const std::string_view raw : split_lines(text)) {
    ++where.line;
    const std::string line = plain_words(raw);
    if (line.empty() || line.starts_with('#') || line == "format-version 1") continue;
    if (line.starts_with("format-version "))
      throw Error(where,
                  fmt::format("format version {} needs a newer xsdlift; this one reads version 1", line.substr(15)));

    const size_t close = line.starts_with('[') ? line.find(']') : std::string::npos;
    const std::string box = close == std::string::npos ? "?" : lower_case(trim(line.substr(1, close - 1)));
    const std::vector<std::string> words = split_words(line.substr(close + 1));
    const auto* flag = std::ranges::find(Request::kFlags, words.empty() ? "" : words[0]);
    if ((!box.empty() && box != "x") || words.size() < 2 || flag == Request::kFlags.end())
      throw Error(
          where, fmt::format("'{}' is not a proposal; a line has [ ] or [x], a flag and its value", shorten(line, 60)));
    const auto kind = static_cast<Request::Kind>(flag - Request::kFlags.begin());
    if (box == "x") ticked.push_back({kind, value_in(raw.substr(raw.find(*flag) + flag->size())), where});
  }
  return ticked;
}

std::string proposals_text(const Requests& ticked, const Requests& open) {
  std::string text =
      "# Write x into the box of each line that is right, and run the same derive again. You may add "
      "lines.\nformat-version 1\n";
  for (const Request& each : ticked) text += "[x] " + each.text() + "\n";
  for (const Request& each : open) text += "[ ] " + each.text() + "\n";
  return text;
}

}  // namespace xsdlift::derive
