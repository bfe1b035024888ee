#include "report/release/history_formats.h"

#include <fmt/format.h>

#include <algorithm>

#include "report/diff/diff_formats.h"
#include "report/diff/diff_wording.h"
#include "report/markdown.h"

namespace xsdlift::report {

Matrix::Matrix(const diff::History& history) : history_(history) {
  std::vector<std::string> paths(history.versions.size());
  std::ranges::transform(history.versions, paths.begin(), &diff::History::Version::path);
  labels_ = version_labels(paths);
  for (size_t at = 0; at < size(); ++at) {
    if (history.versions[at].name != paths[at]) labels_[at] = history.versions[at].name;
  }
}

prove::Verdict Matrix::verdict(size_t row, size_t column) const {
  const prove::Judgement* judgement = evidence(row, column).second;
  return judgement ? judgement->verdict : prove::Verdict::kCompatible;
}

std::pair<const diff::JudgedChange*, const prove::Judgement*> Matrix::evidence(size_t row, size_t column) const {
  const Direction direction = row < column ? kBackward : kForward;
  const std::vector<diff::JudgedChange>& changes =
      history_.pairs.at({std::min(row, column), std::max(row, column)}).changes;
  const auto worst = std::ranges::max_element(
      changes, {}, [&](const diff::JudgedChange& each) { return each.judgements.at(direction).weight(); });
  if (worst == changes.end()) return {};
  return {&*worst, &worst->judgements.at(direction)};
}

std::vector<Changelog> Matrix::changelogs() const {
  std::vector<Changelog> all;
  for (size_t later = size(); later-- > 1;)
    all.push_back(changelog_of(history_.step(later - 1), {}, {{label(later - 1), label(later)}}));
  return all;
}

std::string history_as_text(const diff::History& history) {
  constexpr std::array<const char*, 4> kWords{"yes", "risky", "?", "NO"};
  const Matrix matrix(history);
  size_t width = 0;
  for (size_t at = 0; at < matrix.size(); ++at) width = std::max(width, count_characters(one_line(matrix.label(at))));

  std::string text = fmt::format("{}\n{}\n\n{:{}}", kMatrixQuestion, kMatrixHalves, "", width + 4);
  for (size_t column = 0; column < matrix.size(); ++column) text += fmt::format("{:>6}", column + 1);
  for (size_t row = 0; row < matrix.size(); ++row) {
    text += fmt::format("\n{:>3} {:{}}", row + 1, one_line(matrix.label(row)), width);
    for (size_t column = 0; column < matrix.size(); ++column)
      text += fmt::format("{:>6}", row == column ? "-" : kWords.at(static_cast<size_t>(matrix.verdict(row, column))));
  }

  text += "\n";
  for (const Changelog& each : matrix.changelogs()) text += "\n" + changelog_as_text(each);
  return text;
}

std::string history_as_markdown(const diff::History& history) {
  const Matrix matrix(history);
  std::string heading = "| |";
  std::string rule = "|---|";
  std::string rows;
  for (size_t row = 0; row < matrix.size(); ++row) {
    heading += fmt::format(" {} |", markdown_text(matrix.label(row)));
    rule += "---|";
    rows += fmt::format("| {} |", markdown_text(matrix.label(row)));
    for (size_t column = 0; column < matrix.size(); ++column)
      rows += row == column ? " |" : fmt::format(" {} |", markdown_verdict(matrix.verdict(row, column)));
    rows += "\n";
  }

  std::string text =
      fmt::format("# History\n\n{} {}\n\n{}\n{}\n{}", kMatrixQuestion, kMatrixHalves, heading, rule, rows);
  for (const Changelog& each : matrix.changelogs()) text += "\n" + changelog_as_markdown(each);
  return text;
}

std::string history_as_json(const diff::History& history) {
  const Matrix matrix(history);
  Json json = versioned_json();
  json["versions"] = json["pairs"] = json["steps"] = Json::array();
  for (const diff::History::Version& each : history.versions) json["versions"].push_back(each.name);

  for (const auto& [indexes, comparison] : history.pairs) {
    const auto [earlier, later] = indexes;
    const Json names{{"old", history.versions[earlier].name}, {"new", history.versions[later].name}};
    Json pair = names;
    for (const Direction direction : kDirections)
      pair[prove::name_of(direction)] = prove::name_of(comparison.verdict(direction));
    if (comparison.has_contracts) pair["clients"] = prove::name_of(comparison.clients());
    for (const Direction direction : kDirections) {
      if (comparison.verdict(direction) == prove::Verdict::kCompatible) continue;
      const auto [change, judgement] = matrix.evidence(indexes.at(direction), indexes.at(1 - direction));
      (pair["evidence"][prove::name_of(direction)] = judgement_as_json(*judgement))["path"] = change->path;
    }
    json["pairs"].push_back(std::move(pair));
    if (earlier + 1 != later) continue;

    Json step = names;
    step.update(diff_as_json(comparison));
    step.erase("format_version");
    json["steps"].push_back(std::move(step));
  }
  return dump(json);
}

}  // namespace xsdlift::report
