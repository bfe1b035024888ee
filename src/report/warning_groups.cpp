#include "report/warning_groups.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"

namespace xsdlift::report {
namespace {

constexpr size_t kMaxKinds = 10'000;
// A kind with no more than this is printed in full.
constexpr size_t kFewDocuments = 3;
constexpr size_t kFewWarnings = 20;

}  // namespace

bool WarningGroups::Group::is_shown_whole() const {
  return documents == 1 ? count <= kFewWarnings : texts_differ && documents <= kFewDocuments && count <= kFewWarnings;
}

bool WarningGroups::add(const Warning& warning, const std::function<std::string()>& detail) {
  const std::string& kind = warning.rule.empty() ? warning.text : warning.rule;
  if (groups_.size() == kMaxKinds && !by_kind_.contains(kind)) return false;
  const auto [entry, is_new] = by_kind_.try_emplace(kind, groups_.size());
  Group& group = is_new ? groups_.emplace_back() : groups_[entry->second];

  if (++group.count <= kFewWarnings) group.first.push_back({warning, detail ? detail() : ""});
  if (group.last_file != warning.where.file || is_new) ++group.documents;
  group.last_file = warning.where.file;
  group.texts_differ = group.texts_differ || warning.text != group.first[0].warning.text;
  return true;
}

std::vector<WarningGroups::Shown> WarningGroups::shown() const {
  std::vector<Shown> lines;
  for (const Group& group : groups_) {
    if (group.is_shown_whole()) {
      lines.insert(lines.end(), group.first.begin(), group.first.end());
      continue;
    }
    lines.push_back(group.first[0]);
    lines.back().tally = fmt::format(" ({} {}, in {})", group.count, group.texts_differ ? "like this" : "times",
                                     counted(group.documents, "document"));
  }
  return lines;
}

bool WarningGroups::hides_any() const { return !std::ranges::all_of(groups_, &Group::is_shown_whole); }

}  // namespace xsdlift::report
