#include "report/review/cover_prose.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "base/paths.h"
#include "base/text.h"
#include "report/diff/diff_wording.h"
#include "report/release/changelog.h"

namespace xsdlift::report {
namespace {

constexpr size_t kMostSentencesOfOneSchema = 12;

std::string place_of(const diff::FilePair& file) {
  return file.printed ? extract::clause_label(file.printed->clause) : std::string(last_step_of(file.new_name));
}

// "clauses 7.1 and 7.3"
std::string joined_places(const std::vector<std::string>& places) {
  const std::string text = join_some(places, places.size());
  const bool are_clauses =
      std::ranges::all_of(places, [](const std::string& each) { return each.starts_with("clause "); });
  return are_clauses && places.size() > 1 ? "clauses " + replace_all(text, "clause ", "") : text;
}

// In place of the path, it names the last step that the message does not.
changes::Note note_without_path(const diff::JudgedChange& change) {
  std::string place;
  for (const std::string_view step : steps_of(change.path)) {
    const bool is_name = step.find_first_of("<*") == std::string_view::npos;
    if (is_name && change.message.find(step) == std::string::npos)
      place = ", in " + std::string(step.substr(step.find('@') + 1));
  }
  return {.verb = change.message + place};
}

std::vector<std::string> change_sentences(const Review& review, std::vector<diff::JudgedChange> changes) {
  for (diff::JudgedChange& each : changes) {
    if (each.notes.empty()) each.notes = {note_without_path(each)};
  }

  std::vector<std::string> sentences;
  for (const Changelog::Section& section :
       changelog_of({.changes = std::move(changes)}, review.gate, {{"", ""}}).sections) {
    for (const Changelog::Entry& entry : section.entries)
      sentences.push_back(replace_all(entry.sentence, {&changes::kCodeMark, 1}, ""));
  }
  return sentences;
}

std::string as_list(std::vector<std::string> sentences) {
  if (sentences.size() > kMostSentencesOfOneSchema + 1) {
    const size_t more = sentences.size() - kMostSentencesOfOneSchema;
    sentences.resize(kMostSentencesOfOneSchema);
    sentences.push_back(fmt::format("The revision marks show {} further changes.", more));
  }
  std::string text;
  for (const std::string& each : sentences) text += "- " + collapse(each) + "\n";
  return text;
}

std::string paragraphs_about(const Review& review, const diff::FilePair& file,
                             std::vector<diff::JudgedChange> changes) {
  const char* kind = (file.printed ? file.printed->is_ddf : review.comparison.is_about_ddf) ? "DDF" : "schema";
  if (file.paths[kOld].empty()) return fmt::format("A new {} is added in {}.\n", kind, place_of(file));
  if (file.paths[kNew].empty()) return fmt::format("The {} in {} is removed.\n", kind, place_of(file));

  std::vector<std::string> sentences;
  bool is_repaired = false;
  for (const diff::Repair& each : review.comparison.repairs) {
    if (each.where.file != file.paths[kOld]) continue;
    is_repaired = true;
    if (!each.sentence.empty() && std::ranges::count(sentences, each.sentence) == 0) sentences.push_back(each.sentence);
    // The repair tells the same edit in the words of the schema.
    std::erase_if(changes, [&](const diff::JudgedChange& change) {
      return change.sides[kOld] && change.sides[kOld]->where.text() == each.where.text();
    });
  }
  std::ranges::move(change_sentences(review, std::move(changes)), std::back_inserter(sentences));
  if (sentences.empty())
    return fmt::format("The {} in {} is {}.\n", kind, place_of(file), is_repaired ? "corrected" : "edited");
  return fmt::format("The {} in {} is {}:\n{}", kind, place_of(file), is_repaired ? "corrected" : "changed",
                     as_list(sentences));
}

std::string compatibility_sentence(const diff::Comparison& comparison) {
  const prove::Verdict verdict = comparison.verdict(kBackward);
  if (verdict == prove::Verdict::kUnknown) return "Backward compatibility has not been established.";
  return fmt::format("The change is {}backward compatible. {}", verdict == prove::Verdict::kBreaking ? "not " : "",
                     verdict_sentence(comparison, kBackward));
}

}  // namespace

std::string title_of_request(const Review& review) {
  const auto is_printed = [](const ChangedSource& each) { return each.versions.file.printed.has_value(); };
  if (review.sources.empty() || !std::ranges::all_of(review.sources, is_printed)) return review.title;
  const bool is_ddf = review.sources[0].versions.file.printed->is_ddf;
  return fmt::format("{} to the {}{}", review.comparison.repairs.empty() ? "Changes" : "Corrections",
                     is_ddf ? "DDF" : "XML schema", review.sources.size() > 1 ? "s" : "");
}

std::string summary_of_change(const Review& review) {
  std::vector<diff::JudgedChange> left = review.comparison.changes;
  std::erase_if(left, [](const diff::JudgedChange& each) { return each.kind == "file"; });
  std::string text;
  for (const ChangedSource& source : review.sources) {
    const diff::FilePair& file = source.versions.file;
    const auto is_elsewhere = [&](const diff::JudgedChange& each) {
      return std::ranges::count(file.paths, each.where().file) == 0;
    };
    const auto own = std::stable_partition(left.begin(), left.end(), is_elsewhere);
    text += paragraphs_about(review, file, {own, left.end()});
    left.erase(own, left.end());
  }
  if (const std::string list = as_list(change_sentences(review, left)); !list.empty()) text += "As a result:\n" + list;
  return review.sources.empty() ? "The text does not change." : text + compatibility_sentence(review.comparison);
}

std::string reason_for_change(const Review& review) {
  std::map<std::pair<bool, std::string>, std::vector<std::string>> places;  // Errors come first.
  for (const ChangedSource& source : review.sources) {
    const diff::FilePair& file = source.versions.file;
    for (const diff::Repair& each : review.comparison.repairs) {
      std::vector<std::string>& known = places[{!each.is_error, each.fault}];
      if (each.where.file == file.paths[kOld] && std::ranges::count(known, place_of(file)) == 0)
        known.push_back(place_of(file));
    }
  }
  std::string text;
  for (const auto& [fault, where] : places) text += fmt::format("In {}, {}.\n", joined_places(where), fault.second);
  return std::string(trim(text));
}

std::string consequences_if_not_approved(const Review& review) {
  const std::vector<diff::Repair>& repairs = review.comparison.repairs;
  if (repairs.empty()) return "";
  if (std::ranges::none_of(repairs, &diff::Repair::is_error)) return "These defects remain.";
  return "These errors remain, and implementations cannot use the text as it is printed.";
}

}  // namespace xsdlift::report
