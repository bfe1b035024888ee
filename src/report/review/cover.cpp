#include "report/review/cover.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "report/review/review.h"

namespace xsdlift::report {
namespace {

constexpr auto kCoverFields =
    std::to_array<std::pair<const char*, const char*>>({{"meeting", "Meeting"},
                                                        {"document", "Document number"},
                                                        {"specification", "Specification"},
                                                        {"cr", "CR number"},
                                                        {"revision", "Revision"},
                                                        {"version", "Version"},
                                                        {"title", "Title"},
                                                        {"source", "Source"},
                                                        {"work-item", "Work item"},
                                                        {"category", "Category"},
                                                        {"release", "Release"},
                                                        {"reason", "Reason for change"},
                                                        {"summary", "Summary of change"},
                                                        {"consequences", "Consequences if not approved"},
                                                        {"clauses", "Clauses affected"}});

std::string letters_of(std::string_view name) {
  std::string letters = lower_case(name);
  std::erase_if(letters, [](char c) { return c < 'a' || c > 'z'; });
  return letters;
}

// From the title page: "3GPP TS 24.484 V18.4.0 (2023-12)".
void add_specification(const extract::WordSource& word, CoverValues& known) {
  for (const extract::TextLine& line : std::span(word.lines).first(std::min<size_t>(word.lines.size(), 40))) {
    const std::vector<std::string> words = split_words(replace_all(line.text, "\u00A0", " "));
    if (words.size() < 4 || words[0] != "3GPP" || !words[3].starts_with('V')) continue;
    known.insert({{"specification", words[2]},
                  {"version", words[3].substr(1)},
                  {"release", "Rel-" + words[3].substr(1, words[3].find('.') - 1)}});
  }
}

}  // namespace

CoverValues read_cover(const std::vector<std::string>& assignments) {
  CoverValues values;
  for (const std::string& each : assignments) {
    const size_t equals = each.find('=');
    std::string name = letters_of(each.substr(0, equals));
    if (name == "spec" || name == "tdoc") name = name == "spec" ? "specification" : "document";

    const auto* const field = std::ranges::find_if(kCoverFields, [&](const auto& known) {
      return letters_of(known.first) == name || letters_of(known.second) == name;
    });
    if (field != kCoverFields.end() && equals != std::string::npos) {
      values[field->first] = each.substr(equals + 1);
      continue;
    }

    std::vector<std::string> names(kCoverFields.size());
    std::ranges::transform(kCoverFields, names.begin(), [](const auto& known) { return known.first; });
    throw Error({"--cover " + each}, "write FIELD=VALUE; the fields are " + join(names, ", "));
  }
  return values;
}

std::vector<CoverRow> cover_rows(const Review& review) {
  CoverValues known = review.cover;
  std::vector<std::string> clauses;
  for (const ChangedSource& source : review.sources) {
    const std::optional<extract::ContainedSchema>& printed = source.versions.file.printed;
    if (printed && std::ranges::count(clauses, printed->clause) == 0) clauses.push_back(printed->clause);
    if (printed && printed->word) add_specification(*printed->word, known);
  }

  const diff::Comparison& comparison = review.comparison;
  known.insert({{"title", review.title},
                {"clauses", join(clauses, ", ")},
                {"summary", fmt::format("{} to the schemas, listed below. Backward: {}. Forward: {}.",
                                        counted(comparison.changes.size(), "change"),
                                        prove::name_of(comparison.verdict(kBackward)),
                                        prove::name_of(comparison.verdict(kForward)))}});

  std::vector<CoverRow> rows;
  rows.reserve(kCoverFields.size());
  for (const auto& [field, label] : kCoverFields) rows.push_back({field, label, known[field]});
  return rows;
}

}  // namespace xsdlift::report
