#include "report/review/cover.h"

#include <fmt/chrono.h>
#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "report/review/cover_prose.h"
#include "report/review/review.h"

namespace xsdlift::report {
namespace {

constexpr auto kCoverFields = std::to_array<CoverField>({
    {"meeting", "Meeting"},
    {"document", "Document number"},
    {"place", "Place and dates", "", false},
    {"specification", "Specification"},
    {"cr", "CR number", "CR"},
    {"revision", "Revision", "rev", false},
    {"version", "Current version", "Current version:"},
    {"affects", "Proposed change affects"},
    {"title", "Title", "Title:"},
    {"source", "Source to WG", "Source to WG:"},
    {"source-to-tsg", "Source to TSG", "Source to TSG:"},
    {"work-item", "Work item code", "Work item code:"},
    {"date", "Date", "Date:"},
    {"category", "Category", "Category:"},
    {"release", "Release", "Release:"},
    {"reason", "Reason for change", "Reason for change:"},
    {"summary", "Summary of change", "Summary of change:"},
    {"consequences", "Consequences if not approved", "Consequences if not approved:"},
    {"clauses", "Clauses affected", "Clauses affected:"},
    {"other-core", "Other core specifications", "Other core specifications", false},
    {"other-test", "Test specifications", "Test specifications", false},
    {"other-om", "O&M specifications", "O&M Specifications", false},
    {"comments", "Other comments", "Other comments:", false},
    {"history", "This CR's revision history", "This CR's revision history:", false},
});

std::string letters_of(std::string_view name) {
  std::string letters = lower_case(name);
  std::erase_if(letters, [](char c) { return c < 'a' || c > 'z'; });
  return letters;
}

const CoverField* field_named(const std::string& given) {
  std::string name = letters_of(given);
  if (name == "spec") name = "specification";
  if (name == "tdoc") name = "document";
  const auto is_meant = [&](const CoverField& each) {
    return letters_of(each.name) == name || letters_of(each.label) == name;
  };
  const auto field = std::ranges::find_if(kCoverFields, is_meant);
  return field == kCoverFields.end() ? nullptr : &*field;
}

// "ME, Core Network" for "me,cn".
std::string affected_parts(const std::string& list) {
  static const std::map<std::string, size_t> parts_by_word{{"uicc", 0},  {"me", 1}, {"ran", 2},
                                                           {"radio", 2}, {"cn", 3}, {"core", 3}};
  std::string words = lower_case(list);
  std::ranges::replace_if(
      words, [](char c) { return c < 'a' || c > 'z'; }, ' ');
  std::vector<std::string> parts;
  for (const std::string& word : split_words(words)) {
    if (word == "apps" || word == "access" || word == "network" || word == "and") continue;
    if (!parts_by_word.contains(word))
      throw Error({"--cover affects=" + list}, "write any of UICC, ME, RAN and CN, with commas");
    parts.emplace_back(kAffectedParts.at(parts_by_word.at(word)));
  }
  return join(parts, ", ");
}

std::optional<extract::Edition> edition_of(const diff::Comparison& comparison) {
  const auto is_in_word = [](const diff::FilePair& each) { return each.printed && each.printed->word; };
  const auto file = std::ranges::find_if(comparison.files, is_in_word);
  return file == comparison.files.end() ? std::nullopt : extract::edition_in(file->printed->word->lines);
}

}  // namespace

std::span<const CoverField> cover_fields() { return kCoverFields; }

CoverValues read_cover(const std::vector<std::string>& assignments) {
  CoverValues values;
  for (const std::string& each : assignments) {
    const size_t equals = each.find('=');
    const CoverField* field = equals == std::string::npos ? nullptr : field_named(each.substr(0, equals));
    if (!field) {
      std::vector<std::string> names(kCoverFields.size());
      std::ranges::transform(kCoverFields, names.begin(), &CoverField::name);
      throw Error({"--cover " + each}, "write FIELD=VALUE; the fields are " + join(names, ", "));
    }
    const std::string value = each.substr(equals + 1);
    values[std::string(field->name)] = field->name == "affects" ? affected_parts(value) : value;
  }
  return values;
}

CoverValues completed_cover(const Review& review) {
  CoverValues values = review.cover;
  std::vector<std::string> clauses;
  for (const ChangedSource& source : review.sources) {
    const std::optional<extract::ContainedSchema>& printed = source.versions.file.printed;
    if (!printed) continue;
    const bool is_annex = extract::clause_label(printed->clause).starts_with("annex");
    const std::string clause =
        (is_annex ? "Annex " : "") + printed->clause + (review.adds_clause(source) ? " (new)" : "");
    if (std::ranges::count(clauses, clause) == 0) clauses.push_back(clause);
  }
  if (const std::optional<extract::Edition> edition = edition_of(review.comparison)) {
    values.insert({{"specification", edition->number},
                   {"version", edition->version},
                   {"release", "Rel-" + edition->version.substr(0, edition->version.find('.'))}});
  }

  values.insert({{"title", title_of_request(review)},
                 {"clauses", join(clauses, ", ")},
                 {"date", fmt::format("{:%Y-%m-%d}", fmt::gmtime(review.time))},
                 {"reason", reason_for_change(review)},
                 {"summary", summary_of_change(review)},
                 {"consequences", consequences_if_not_approved(review)}});
  for (const CoverField& field : kCoverFields) values.emplace(field.name, "");
  return values;
}

std::vector<std::string> missing_fields(const CoverValues& values) {
  std::vector<std::string> names;
  for (const CoverField& field : kCoverFields) {
    if (field.is_needed && values.find(field.name)->second.empty()) names.emplace_back(field.name);
  }
  return names;
}

}  // namespace xsdlift::report
