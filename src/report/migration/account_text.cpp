#include "report/migration/account_text.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "report/terminal.h"

namespace xsdlift {
namespace {

constexpr size_t kMostKindsShown = 40;

std::string account_line(const Difference& difference, const Occurrences& found) {
  const std::string places = found.places > found.documents ? counted(found.places, "time") + " in " : "";

  // The path is on the line already; the example adds only the values.
  const size_t quote = found.example.find('\'');
  const std::string values =
      quote == std::string::npos ? "" : ": " + found.example.substr(quote, found.example.rfind('\'') - quote + 1);
  return fmt::format("  {}{}{}: {}{}, such as {}{}", difference.step, difference.step.empty() ? "" : ": ",
                     difference.text(), places, counted(found.documents, "document"), found.where.text(), values);
}

}  // namespace

std::string account_text(const Differences& differences, const std::string& list) {
  std::string text;
  for (const bool needs_approval : {true, false}) {
    std::vector<std::string> lines;
    for (const auto& [difference, found] : differences) {
      if ((found.approval == Approval::kNeeded) == needs_approval) lines.push_back(account_line(difference, found));
    }
    if (lines.empty()) continue;

    text += needs_approval ? "\nDifferences that only a person can accept:\n" : "\nDifferences that lose nothing:\n";
    for (size_t at = 0; at < std::min(lines.size(), kMostKindsShown); ++at) text += one_line(lines[at]) + "\n";
    if (lines.size() <= kMostKindsShown) continue;
    text += one_line(fmt::format("  and {}; {} lists them all", counted(lines.size() - kMostKindsShown, "more kind"),
                                 list.empty() ? "--write-accept FILE" : list)) +
            "\n";
  }
  return text;
}

}  // namespace xsdlift
