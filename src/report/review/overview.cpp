// Two tables that count the changes by what they are and by where they are. Each count links to its first change.
#include <fmt/format.h>

#include <algorithm>

#include "base/paths.h"
#include "report/diff/diff_wording.h"
#include "report/review/review.h"

namespace xsdlift::report {
namespace {

using Changes = std::vector<const diff::JudgedChange*>;

constexpr size_t kLeastForOverview = 12;
constexpr size_t kMostRows = 12;
constexpr std::array kWorstFirst{prove::Verdict::kBreaking, prove::Verdict::kUnknown, prove::Verdict::kRisky,
                                 prove::Verdict::kCompatible};

// The element that holds the change, or its ancestor three steps down.
std::string area_of(const diff::JudgedChange& change) {
  std::string area = folder_of(change.path.substr(0, change.path.find('[')));
  while (std::ranges::count(area, '/') > 3) area = folder_of(area);
  return area.size() > 1 ? area : "top level";
}

std::string row_of(const std::string& name, const Changes& changes) {
  std::string html = "<tr><th scope=\"row\">" + as_markup_text(name) + "</th>";
  for (const prove::Verdict verdict : kWorstFirst) {
    const auto has_it = [&](const diff::JudgedChange* each) { return each->verdict(kBackward) == verdict; };
    const auto first = std::ranges::find_if(changes, has_it);
    html += first == changes.end()
                ? "<td></td>"
                : fmt::format(R"(<td><a class="{}" href="#c{}">{}</a></td>)", prove::name_of(verdict), (*first)->id,
                              std::ranges::count_if(changes, has_it));
  }
  return html + "</tr>";
}

std::string table_of(const Changes& changes, const char* heading,
                     const std::function<std::string(const diff::JudgedChange&)>& row_for) {
  std::map<std::string, Changes> by_row;
  for (const diff::JudgedChange* each : changes) by_row[row_for(*each)].push_back(each);
  std::vector<std::pair<std::string, Changes>> rows(by_row.begin(), by_row.end());
  std::ranges::stable_sort(rows, std::greater(), [](const auto& row) {
    return std::pair(row.second[0]->verdict(kBackward), row.second.size());
  });

  std::string html = fmt::format("<div><table><tr><th>{}</th>", heading);
  for (const prove::Verdict verdict : kWorstFirst) html += fmt::format("<th>{}</th>", prove::name_of(verdict));
  html += "</tr>";

  Changes rest;
  for (size_t at = 0; at < rows.size(); ++at) {
    if (at < kMostRows) {
      html += row_of(rows[at].first, rows[at].second);
    } else {
      std::ranges::copy(rows[at].second, std::back_inserter(rest));
    }
  }
  return html + (rest.empty() ? "" : row_of("all others", rest)) + "</table></div>";
}

}  // namespace

std::string overview_as_html(const Review& review) {
  const Changes changes = worst_first(review.comparison, review.gate);
  if (changes.size() < kLeastForOverview) return "";

  const auto what = [](const diff::JudgedChange& change) { return fmt::format("{} {}", change.kind, change.action()); };
  return fmt::format(
      R"(<section id="overview"><h2>Overview</h2><p class="faint">Changes by their backward verdict.</p><div class="two">{}{}</div></section>)",
      table_of(changes, "What", what), table_of(changes, "Where", area_of));
}

}  // namespace xsdlift::report
