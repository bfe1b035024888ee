#include "migrate/differences.h"

#include <fmt/format.h>

#include "base/error.h"
#include "base/text.h"
#include "xml/encoding.h"

namespace xsdlift {

std::string general_path(const xmlNode* node) {
  if (!node->parent) return "";
  const std::string above = general_path(node->parent);
  if (node->type == XML_COMMENT_NODE) return above + "/comment()";
  if (node->type == XML_PI_NODE) return fmt::format("{}/processing-instruction({})", above, local_name(node));

  const std::string ns = percent_encode(namespace_of(node), ":/#?&=@");
  if (!is_element(node)) return fmt::format("{}/@{}", above, QName{ns, std::string(local_name(node))}.expanded());
  const bool inherits = !is_element(node->parent) || namespace_of(node) == namespace_of(node->parent);
  return fmt::format("{}/{}{}", above, inherits ? "" : "{" + ns + "}", local_name(node));
}

std::set<Difference> read_differences(std::string_view bytes, const std::string& file) {
  const std::string text = replace_all(replace_all(decode_plain_text(bytes, file), "\r\n", "\n"), "\r", "\n");
  std::set<Difference> differences;
  Location where{file};
  for (const std::string_view line : split_lines(text)) {
    ++where.line;
    const std::vector<std::string> words = split_words(replace_all(line, "\u00A0", " "));
    if (words.empty() || words[0].starts_with('#')) continue;

    const std::string first = lower_case(words[0]);
    const bool has_two = words.size() == 2 || (words.size() > 2 && words[2].starts_with('#'));
    if (has_two && first == "format-version") {
      if (words[1] == "1") continue;
      throw Error(where, fmt::format("format version {} needs a newer xsdlift; this one reads version 1", words[1]));
    }

    const bool is_fate = first == "dropped" || first == "rewritten" || first == "moved";
    if (!has_two || !is_fate || !words[1].starts_with('/')) {
      throw Error(where,
                  fmt::format("'{}' is not a difference; a line has dropped, rewritten or moved, and then a path",
                              shorten(trim(line), 60)));
    }
    differences.insert({first, words[1]});
  }
  return differences;
}

void DifferenceList::add(const std::set<Difference>& differences, const std::string& document) {
  for (const Difference& each : differences) {
    Seen& seen = seen_[each];
    if (seen.documents++ == 0) seen.example = document;
  }
}

std::string DifferenceList::text() const {
  std::string text = "# What the migration may do under --accept. Delete a line to withdraw it.\nformat-version 1\n";
  for (const auto& [difference, seen] : seen_) {
    text += fmt::format("{} {}  # {}, such as {}\n", difference.fate, difference.path,
                        counted(seen.documents, "document"), printable(collapse(seen.example)));
  }
  return text;
}

}  // namespace xsdlift
