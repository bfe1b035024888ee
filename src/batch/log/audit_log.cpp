#include "batch/log/audit_log.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "batch/log/account_text.h"
#include "report/terminal.h"

namespace xsdlift::batch {
namespace {

using audit::AuditStatus;

constexpr size_t kSummaryLines = 20;
constexpr std::string_view kRefusedLabel = "Refused differences";

std::string_view label_of(const audit::AuditResult& result) {
  constexpr std::array<std::string_view, 6> kCauses{
      "Unreadable", "Other bytes", "Invalid", "Not the operator's value", kRefusedLabel, "Half migrated"};
  if (result.status == AuditStatus::kMissing) return "Missing";
  return result.status == AuditStatus::kExtra ? "Extra" : kCauses.at(static_cast<size_t>(result.cause));
}

// The lines of one heading, of which a summary may show only the first.
struct LineGroup {
  std::string label;
  std::vector<const account::AccountLines::value_type*> lines;
  size_t shown = 0;
};

std::vector<LineGroup> refused_groups(const account::AccountLines& refused) {
  std::vector<LineGroup> groups{{"Lost"}, {"Changed"}, {"Invented"}};
  for (const auto* each : commonest_first(refused)) {
    const account::Verb verb = each->first.verb;
    groups[verb == account::Verb::kDropped ? 0 : verb == account::Verb::kAdded ? 2 : 1].lines.push_back(each);
  }
  return groups;
}

// The groups take turns, so that many lines of one hide none of another. Gives the room that is left.
size_t share_room(std::span<LineGroup> groups, size_t room) {
  for (size_t turn = 0; turn < kSummaryLines; ++turn) {
    for (LineGroup& group : groups) {
      if (room == 0 || group.shown == group.lines.size()) continue;
      ++group.shown;
      --room;
    }
  }
  return room;
}

std::vector<std::string> lines_about_differences(const audit::AuditLines& lines, size_t room) {
  std::vector<LineGroup> groups = refused_groups(lines.refused);
  const size_t refused = groups.size();
  groups.push_back({"Left undone", commonest_first(lines.undone)});
  groups.push_back({"Accepted", commonest_first(lines.listed)});
  groups.push_back({"As the migration does", commonest_first(lines.expected)});
  share_room(std::span(groups).subspan(refused), share_room(std::span(groups).first(refused), room - 1));

  std::vector<std::string> texts;
  std::vector<std::string> hidden;
  for (const LineGroup& group : groups) {
    for (const auto* each : std::span(group.lines).first(group.shown))
      texts.push_back(group.label + ": " + account_line(each->first, each->second));
    if (group.shown < group.lines.size())
      hidden.push_back(fmt::format("{} {}", group.lines.size() - group.shown, lower_case(group.label)));
  }
  if (!hidden.empty())
    texts.push_back(fmt::format("Kinds of difference that are not shown: {}. --html FILE and --report FILE have them.",
                                join(hidden, ", ")));
  return texts;
}

}  // namespace

void AuditLog::add(const AuditedPair& pair) {
  const audit::AuditResult& result = pair.result;
  ++statuses_.at(static_cast<size_t>(result.status));
  if (!result.error.empty()) findings_.add(label_of(result), result.error);
  if (result.lacks_schema) without_schema_.add(pair.entry().name.path);
  if (!result.lines.undone.empty() && result.error.empty()) left_undone_.add(pair.entries[kNew].value().name.path);
  lines_.add(result.lines);
  add_file(result.warnings, result.supplied);
}

std::string AuditLog::totals() const {
  std::vector<std::string> counts;
  for (size_t at = 0; at < statuses_.size(); ++at) {
    if (statuses_.at(at) > 0) counts.push_back(fmt::format("{} {}", statuses_.at(at), audit::kAuditStatusNames.at(at)));
  }
  return fmt::format("{}{}{}{}.", counted(files_, "file"), counts.empty() ? "" : ": ", join(counts, ", "),
                     warning_count_ > 0 ? "; " + counted(warning_count_, "warning") : "");
}

std::vector<std::string> AuditLog::notes() const {
  std::vector<std::string> notes = notes_;
  if (left_undone_.count > 0)
    notes.push_back(fmt::format("Valid, but without all that the migration does: {}.", left_undone_.text("document")));
  if (without_schema_.count > 0)
    notes.push_back(fmt::format("Compared as text, and not validated, for want of a schema: {}.",
                                without_schema_.text("document")));
  return notes;
}

// The refused differences have lines of their own.
std::vector<std::string> AuditLog::lines_about_files() const {
  std::map<std::string, Mention> by_label;
  for (const Findings::Group& group : findings_.groups()) {
    Mention& mention = by_label.try_emplace(group.label, Mention{0, group.examples[0]}).first->second;
    mention.count += group.count;
  }
  by_label.erase(std::string(kRefusedLabel));

  std::vector<std::string> lines;
  lines.reserve(by_label.size());
  for (const auto& [label, mention] : by_label) lines.push_back(label + ": " + mention.text("file"));
  return lines;
}

std::string AuditLog::summary(const RunInputs& inputs) const {
  std::vector<std::string> head = lines_about_files();
  head.insert(head.begin(), totals());

  std::vector<std::string> tail = notes();
  if (!inputs.html.empty() && inputs.html != "-") tail.push_back("The page to sign is " + inputs.html + ".");
  if (std::ranges::count(findings_.groups(), kRefusedLabel, &Findings::Group::label) > 0) {
    tail.push_back(inputs.write_accept.empty() || inputs.write_accept == "-"
                       ? "Next: have it mended; or list the differences with --write-accept FILE, review them, and "
                         "give --accept FILE."
                       : fmt::format("Next: have it mended; or review {0}, and give --accept {0}.",
                                     report::shell_word(inputs.write_accept)));
  }
  return as_lines(head) + as_lines(lines_about_differences(lines_, kSummaryLines - head.size() - tail.size())) +
         as_lines(tail);
}

std::string AuditLog::accept_list() const {
  account::AccountLines lines = lines_.refused;
  account::add_lines(lines_.listed, lines);
  return account::accept_list_text(lines);
}

void AuditLog::describe(SignOff& page) const {
  fill_in(page);
  page.title = "Audit of a migration";
  page.outcome = totals();
  page.notes = notes();
  page.way_back = {
      "An audit writes to neither store. To undo the other tool's work, put back the first store of the command "
      "below."};
  for (size_t at = 0; at < statuses_.size(); ++at) {
    constexpr std::array kTones{Tone::kPlain, Tone::kGood, Tone::kBad, Tone::kBad, Tone::kBad};
    page.totals.push_back({std::string(audit::kAuditStatusNames.at(at)), statuses_.at(at), kTones.at(at)});
  }
  page.differences = {{"Differences that do not pass", Tone::kBad, lines_.refused},
                      {"What the migration does, and the other tool has not", Tone::kDoubtful, lines_.undone},
                      {"Differences that the list accepts", Tone::kDoubtful, lines_.listed},
                      {"Differences that the migration makes too", Tone::kGood, lines_.expected}};
}

}  // namespace xsdlift::batch
