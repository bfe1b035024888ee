// Notes that say the same of different elements become one, and then those that say the same kind of thing of the same
// elements:
//
//   a may now contain x
//   b may now contain x    a and b may now contain x
//   a may now contain y    a and b may now contain y    a and b may now contain x and y
//   b may now contain y
#include "report/release/changelog.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "base/paths.h"
#include "report/diff/diff_wording.h"

namespace xsdlift::report {
namespace {

using changes::Note;

constexpr std::array<const char*, 4> kTitles{"Breaking", "Added", "Changed", "Removed"};
// More follow the sentence, which would be hard to read.
constexpr size_t kMostSubjects = 10;
constexpr size_t kMostParagraphBytes = 300;

// It is proved that no document can tell.
bool is_only_rewritten(const diff::JudgedChange& change, const Note& note) {
  static const std::set<std::string> kinds{"occurs", "compositor", "order", "type", "content", "element"};
  const prove::Verdict worst = std::max(change.verdict(kBackward), change.verdict(kForward));
  const bool is_an_edit = note.section == Note::Section::kChanged || change.action() == "changed";
  return worst == prove::Verdict::kCompatible && is_an_edit && kinds.contains(change.kind);
}

Note note_from_message(const diff::JudgedChange& change) {
  std::vector<std::string> places{change.path};
  places.insert(places.end(), change.other_places.begin(), change.other_places.end());
  std::ranges::transform(places, places.begin(), changes::as_code);

  Note note{.verb = printable(change.message)};
  if (change.path != "/" && change.kind != "file" && !change.path.starts_with("/*"))
    note.verb += ", at " + join_some(places, places.size());
  if (change.action() != "changed") note.section = change.sides[kNew] ? Note::Section::kAdded : Note::Section::kRemoved;
  return note;
}

prove::Verdict harm_of(const diff::JudgedChange& change) {
  return std::max(change.verdict(kBackward), change.clients.verdict);
}

// Those that a reader needs.
std::vector<Note> notes_of(const diff::JudgedChange& change) {
  std::vector<Note> notes = change.notes;
  const bool is_harmless = harm_of(change) < prove::Verdict::kUnknown;
  std::erase_if(notes,
                [&](const Note& each) { return (each.is_implied && is_harmless) || is_only_rewritten(change, each); });
  if (change.notes.empty()) notes = {note_from_message(change)};

  std::string remark;
  if (change.verdict(kBackward) < prove::Verdict::kUnknown)
    remark = "Old messages stay valid, but an old client can be sent what it does not know.";
  if (harm_of(change) == prove::Verdict::kUnknown) remark = "It is not decided whether this breaks anything.";
  for (Note& each : notes) {
    if (!is_harmless && !remark.empty()) each.details.insert(each.details.begin(), {remark});
  }
  return notes;
}

// Without repeats, in the order in which they first come.
template <class Item>
void keep_first_of_each(std::vector<Item>& items) {
  std::set<Item> seen;
  std::vector<Item> kept;
  for (Item& each : items) {
    if (seen.insert(each).second) kept.push_back(std::move(each));
  }
  items = std::move(kept);
}

// Joins each note to the first that has its key.
template <class KeyOf>
std::vector<Note> joined_by(std::vector<Note> notes, const KeyOf& key_of) {
  std::map<decltype(key_of(notes[0])), size_t> positions;
  std::vector<Note> joined;
  for (Note& each : notes) {
    const auto [position, is_new] = positions.try_emplace(key_of(each), joined.size());
    if (is_new) joined.push_back({each.section, {}, each.verb, each.noun, {}, each.are_alternatives});
    Note& first = joined[position->second];
    std::ranges::move(each.subjects, std::back_inserter(first.subjects));
    std::ranges::move(each.objects, std::back_inserter(first.objects));
    std::ranges::move(each.details, std::back_inserter(first.details));
  }

  for (Note& each : joined) {
    keep_first_of_each(each.subjects);
    keep_first_of_each(each.objects);
    keep_first_of_each(each.details);
  }
  return joined;
}

std::vector<Note> with_subjects_joined(std::vector<Note> notes) {
  return joined_by(std::move(notes), [](const Note& each) { return std::tuple(each.verb, each.noun, each.objects); });
}

// Two lists of which a value must be one are not one longer list.
std::vector<Note> with_objects_joined(std::vector<Note> notes) {
  return joined_by(std::move(notes), [](const Note& each) {
    const bool stands_alone =
        each.are_alternatives && each.section == Note::Section::kChanged && each.verb.ends_with(" be");
    return std::tuple(each.verb, each.noun, std::set(each.subjects.begin(), each.subjects.end()),
                      stands_alone ? each.objects : std::vector<std::string>{});
  });
}

// "a, b and the attribute x of c and d"
std::string subjects_phrase(std::span<const Note::Subject> subjects, const std::string& more = "") {
  std::vector<std::string> parts;
  std::map<std::string, std::vector<std::string>> owners;
  for (const Note::Subject& each : subjects)
    (each.attribute.empty() ? parts : owners[each.attribute]).push_back(each.element);
  for (auto& [attribute, elements] : owners) {
    std::erase(elements, "");
    parts.push_back(fmt::format("the attribute {}{}{}", attribute, elements.empty() ? "" : " of ",
                                join_some(elements, elements.size())));
  }
  if (!more.empty()) parts.push_back(more);
  return join_some(parts, parts.size());
}

// Three or more notes that each add one value, or make one element optional, become one list.
std::vector<Note> with_small_ones_listed(std::vector<Note> notes) {
  struct List {
    const char* verb;
    const char* heading;
    const char* preposition;
  };
  for (const List& list : {List{"may now be", "there are new values:", "for"},
                           List{"may now leave out", "these are now optional:", "in"}}) {
    const auto is_small = [&](const Note& each) {
      return each.verb == list.verb && each.objects.size() == 1 && each.subjects.size() == 1;
    };
    if (std::ranges::count_if(notes, is_small) < 3) continue;

    Note whole{.verb = list.heading};
    for (const Note& each : notes) {
      if (!is_small(each)) continue;
      whole.objects.push_back(
          fmt::format("{} {} {}", each.objects[0], list.preposition, subjects_phrase(each.subjects)));
      std::ranges::copy(each.details, std::back_inserter(whole.details));
    }
    std::erase_if(notes, is_small);
    notes.push_back(std::move(whole));
  }
  return notes;
}

bool fit_one_paragraph(const Note::Detail& a, const Note::Detail& b) {
  return a.documentation.empty() && b.documentation.empty() && a.text.size() + b.text.size() < kMostParagraphBytes;
}

// `told` has what earlier entries said.
Changelog::Entry entry_of(Note note, std::set<Note::Detail>& told) {
  Changelog::Entry entry;
  std::span<const Note::Subject> subjects(note.subjects);
  std::string more;
  if (subjects.size() > kMostSubjects) {
    const auto others = subjects.subspan(kMostSubjects / 2);
    more = fmt::format("{} others", others.size());
    entry.details.push_back({fmt::format("The others are {}.", subjects_phrase(others))});
    subjects = subjects.first(kMostSubjects / 2);
  }

  std::vector<std::string> words{subjects_phrase(subjects, more), note.verb, note.noun,
                                 (note.are_alternatives ? join_choices : join_some)(note.objects, note.objects.size())};
  if (!note.noun.empty() && note.objects.size() > 1) words[2] += "s";
  std::erase(words, "");
  entry.sentence = join(words, " ") + ".";
  entry.sentence[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(entry.sentence[0])));

  for (Note::Detail& each : note.details) {
    const bool is_about_a_name = each.text.find(changes::kCodeMark) != std::string::npos;
    if (!told.insert(each).second && is_about_a_name) continue;
    if (!entry.details.empty() && fit_one_paragraph(entry.details.back(), each)) {
      entry.details.back().text += " " + each.text;
    } else {
      entry.details.push_back(std::move(each));
    }
  }
  return entry;
}

std::string title_between(const Pair<std::string>& labels) {
  return printable(fmt::format("Changes from {} to {}", labels[kOld], labels[kNew]));
}

std::string title_of(const diff::Comparison& comparison) {
  const auto [before, after] = comparison.names;
  const std::vector<std::string> labels = version_labels({before, after});
  const bool has_versions =
      comparison.versions.size() == 1 && std::ranges::count(*comparison.versions.begin(), "") == 0;
  if (has_versions && (revision_of(before).empty() || revision_of(after).empty()))
    return title_between(*comparison.versions.begin());
  if (!revision_of(before).empty() && revision_of(after).empty()) return printable("Changes since " + labels[kOld]);
  return title_between({labels[kOld], labels[kNew]});
}

std::string conclusion_of(const diff::Comparison& comparison) {
  std::vector<std::string> sentences = annotation_sentences(comparison, changes::as_code);
  if (!comparison.changes.empty())
    sentences.insert(sentences.end(),
                     {verdict_sentence(comparison, kBackward), verdict_sentence(comparison, kForward)});
  if (!comparison.changes.empty() && comparison.has_contracts) sentences.push_back(clients_sentence(comparison));
  if (comparison.bump() == diff::Bump::kPatch) sentences.emplace_back("The same documents are valid as before.");
  sentences.push_back(comparison.bump() == diff::Bump::kNone
                          ? "Nothing changed, so the version step is none."
                          : fmt::format("These changes call for a {} version step.", name_of(comparison.bump())));
  return join(sentences, " ");
}

}  // namespace

Changelog changelog_of(const diff::Comparison& comparison, const diff::Gate& gate,
                       std::optional<Pair<std::string>> labels) {
  std::array<std::vector<Note>, kTitles.size()> notes;
  for (const diff::JudgedChange& change : comparison.changes) {
    if (!gate.lists(change)) continue;
    const bool breaks = harm_of(change) >= prove::Verdict::kUnknown;
    for (Note& each : notes_of(change))
      notes.at(breaks ? 0 : 1 + static_cast<size_t>(each.section)).push_back(std::move(each));
  }

  Changelog changelog{labels ? title_between(*labels) : title_of(comparison)};
  std::set<Note::Detail> told;
  for (size_t at = 0; at < notes.size(); ++at) {
    Changelog::Section section{kTitles.at(at)};
    for (Note& each : with_small_ones_listed(with_objects_joined(with_subjects_joined(std::move(notes.at(at)))))) {
      Changelog::Entry entry = entry_of(std::move(each), told);
      if (told.insert({entry.sentence}).second) section.entries.push_back(std::move(entry));
    }

    if (!section.entries.empty()) changelog.sections.push_back(std::move(section));
  }
  changelog.conclusion = conclusion_of(comparison);
  return changelog;
}

}  // namespace xsdlift::report
