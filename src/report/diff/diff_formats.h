// A comparison in each of the formats of `diff`.
#pragma once

#include "diff/gate.h"
#include "report/annotations.h"
#include "report/terminal.h"

namespace xsdlift::report {

std::string diff_as_text(const diff::Comparison& comparison, const diff::Gate& gate, const Style& style);
// One line for each revision.
std::string verdicts_as_text(const std::vector<std::string>& revisions, std::span<const diff::Comparison> comparisons,
                             const diff::Gate& gate, const Style& style);
Json diff_as_json(const diff::Comparison& comparison, const diff::Gate& gate = {});
Json judgement_as_json(const prove::Judgement& judgement);
std::string diff_as_markdown(const diff::Comparison& comparison, const diff::Gate& gate, const std::string& title = "");
// A change that several comparisons share is there once, and names their old versions.
Annotations diff_as_annotations(const SessionFiles& files, std::span<const diff::Comparison> comparisons,
                                const diff::Gate& gate);

// A file of both versions, as bytes. Those of a missing file are empty.
struct FileVersions {
  diff::FilePair file;
  Pair<std::string> bytes;

  // As UTF-8.
  std::string text(size_t side) const;
  // For `patch -p1` in the old version's folder.
  std::string patch() const;
};
std::vector<FileVersions> changed_files(const SessionFiles& files, const diff::Comparison& comparison);

}  // namespace xsdlift::report
