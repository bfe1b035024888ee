#include "batch/log/account_text.h"

#include <fmt/format.h>

#include <algorithm>

#include "account/accept_list.h"
#include "base/at_most.h"
#include "base/text.h"
#include "report/terminal.h"

namespace xsdlift::batch {
namespace {

constexpr size_t kMostKindsShown = 40;
constexpr size_t kMostValuesShown = 3;
constexpr size_t kLongestValueShown = 60;

}  // namespace

std::string shown_values(const account::Occurrences& found) {
  std::vector<std::string> texts;
  for (account::LineValue value : at_most(kMostValuesShown, found.values)) {
    if (value.before) value.before = shorten(*value.before, kLongestValueShown);
    if (value.after) value.after = shorten(*value.after, kLongestValueShown);
    texts.push_back(account::value_text(value));
  }
  const bool has_others = found.values.size() > texts.size() || (found.has_more_values && found.places > texts.size());
  return texts.empty() ? "" : join(texts, ", ") + (has_others ? " and others" : "");
}

std::string account_line(const account::AccountLine& line, const account::Occurrences& found) {
  const std::string places = found.places > found.documents ? counted(found.places, "time") + " in " : "";
  return fmt::format("{}{}{}: {}{}, such as {}{}{}", line.step, line.step.empty() ? "" : ": ", line.text(), places,
                     counted(found.documents, "document"), found.where.text(), found.values.empty() ? "" : ": ",
                     shown_values(found));
}

std::vector<const account::AccountLines::value_type*> commonest_first(const account::AccountLines& lines) {
  std::vector<const account::AccountLines::value_type*> sorted;
  for (const auto& each : lines) sorted.push_back(&each);
  std::ranges::stable_sort(sorted, std::greater(), [](const auto* each) { return each->second.documents; });
  return sorted;
}

std::string account_text(const account::AccountLines& account, const std::string& list) {
  std::string text;
  for (const bool needs_approval : {true, false}) {
    std::vector<std::string> lines;
    for (const auto& [line, found] : account) {
      if ((found.approval == account::Approval::kNeeded) == needs_approval)
        lines.push_back("  " + account_line(line, found));
    }
    if (lines.empty()) continue;

    text += needs_approval ? "\nDifferences that only a person can accept:\n" : "\nDifferences that lose nothing:\n";
    for (size_t at = 0; at < std::min(lines.size(), kMostKindsShown); ++at) text += report::one_line(lines[at]) + "\n";
    if (lines.size() <= kMostKindsShown) continue;
    text += report::one_line(fmt::format("  and {}; {} lists them all",
                                         counted(lines.size() - kMostKindsShown, "more kind"),
                                         list.empty() ? "--write-accept FILE" : list)) +
            "\n";
  }
  return text;
}

}  // namespace xsdlift::batch
