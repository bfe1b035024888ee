// A history in each of the formats of `history`.
#pragma once

#include "diff/history.h"
#include "report/release/changelog.h"

namespace xsdlift::report {

std::string history_as_text(const diff::History& history);
std::string history_as_markdown(const diff::History& history);
std::string history_as_json(const diff::History& history);
std::string history_as_html(const diff::History& history);

// The cell in a row and a column says whether the documents of the row's version are valid under the column's.
class Matrix {
 public:
  explicit Matrix(const diff::History& history);

  size_t size() const { return labels_.size(); }
  const std::string& label(size_t version) const { return labels_.at(version); }

  // These are for two different versions.
  prove::Verdict verdict(size_t row, size_t column) const;
  // The change that decides the verdict, and its judgement. Null if there is no change.
  std::pair<const diff::JudgedChange*, const prove::Judgement*> evidence(size_t row, size_t column) const;

  // The newest first.
  std::vector<Changelog> changelogs() const;

 private:
  const diff::History& history_;
  std::vector<std::string> labels_;
};

constexpr const char* kMatrixQuestion =
    "Are the documents of the version in a row valid under the version in a column?";
constexpr const char* kMatrixHalves = "Above the diagonal is backward compatibility, and below it forward.";

}  // namespace xsdlift::report
