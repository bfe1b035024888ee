#include "migrate/differences.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "xml/encoding.h"

namespace xsdlift {
namespace {

// Up to a comment.
std::vector<std::string> words_of_line(std::string_view line) {
  std::vector<std::string> words = split_words(replace_all(line, "\u00A0", " "));
  words.erase(std::ranges::find_if(words, [](const std::string& each) { return each.starts_with('#'); }), words.end());
  if (!words.empty()) words[0] = lower_case(words[0]);
  return words;
}

bool is_difference(const std::vector<std::string>& words) {
  static const std::set<std::string> fates{"dropped", "renamed", "moved", "rewritten", "added"};
  return words.size() >= 2 && fates.contains(words[0]) && (words[1].starts_with('/') || words[1].starts_with('{'));
}

}  // namespace

void add_differences(const Differences& more, Differences& all) {
  for (const auto& [difference, found] : more) {
    const auto [entry, is_new] = all.emplace(difference, found);
    if (is_new) continue;

    Occurrences& known = entry->second;
    known.approval = std::max(known.approval, found.approval);
    known.places += found.places;
    known.documents += found.documents;
  }
}

std::string list_of_differences(const Differences& differences) {
  std::string text = "# What the migration may do under --accept. Delete a line to withdraw it.\nformat-version 1\n";
  std::string step;
  for (const auto& [difference, found] : differences) {
    if (difference.step != step) text += "\nmigration " + percent_encode(step = difference.step, "/") + "\n";

    text +=
        fmt::format("{}{}  # {}, such as {}\n", found.approval == Approval::kNeverNeeded ? "# Needs no approval: " : "",
                    difference.text(), counted(found.documents, "document"), printable(collapse(found.where.text())));
  }
  return text;
}

void AcceptedDifferences::read(std::string_view bytes, const std::string& file) {
  const std::string text = replace_all(replace_all(decode_plain_text(bytes, file), "\r\n", "\n"), "\r", "\n");
  Location where{file};
  std::string step;
  for (const std::string_view line : split_lines(text)) {
    ++where.line;
    const std::vector<std::string> words = words_of_line(line);
    if (words.empty()) continue;

    if (words.size() == 2 && words[0] == "format-version") {
      if (words[1] == "1") continue;
      throw Error(where, fmt::format("format version {} needs a newer xsdlift; this one reads version 1", words[1]));
    }
    if (words.size() == 2 && words[0] == "migration") {
      step = percent_decode(words[1]);
      continue;
    }
    if (!is_difference(words)) {
      throw Error(
          where,
          fmt::format(
              "'{}' is not a difference; a line has dropped, renamed, moved, rewritten or added, and then a path",
              shorten(trim(line), 60)));
    }

    const bool is_ending = words[1].starts_with("//");
    (is_ending ? by_ending_ : listed_)
        .insert({step, words[1].substr(is_ending ? 1 : 0), words[0], join({words.begin() + 2, words.end()}, " ")});
  }
}

bool AcceptedDifferences::has(Difference difference, const std::string& migration) const {
  const std::string path = difference.path;
  for (const std::string& step : {migration, std::string()}) {
    difference.step = step;
    difference.path = path;
    if (listed_.contains(difference)) return true;

    for (size_t slash = path.find('/'); !by_ending_.empty() && slash != std::string::npos;
         slash = path.find('/', slash + 1)) {
      difference.path = path.substr(slash);
      if (by_ending_.contains(difference)) return true;
    }
  }
  return false;
}

}  // namespace xsdlift
