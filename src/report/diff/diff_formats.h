// A comparison in each of the formats of `diff`.
#pragma once

#include "diff/gate.h"
#include "report/terminal.h"

namespace xsdlift {

std::string diff_as_text(const Comparison& comparison, const Gate& gate, const Style& style);
std::string diff_as_json(const Comparison& comparison, const Gate& gate = {});
std::string diff_as_markdown(const Comparison& comparison, const Gate& gate, const std::string& title = "");
std::string diff_as_sarif(const SessionFiles& files, const Comparison& comparison, const Gate& gate);

// A file of both versions, as bytes. Those of a missing file are empty.
struct FileVersions {
  FilePair file;
  Pair<std::string> bytes;

  // As UTF-8.
  std::string text(size_t side) const;
  // For `patch -p1` in the old version's folder.
  std::string patch() const;
};
std::vector<FileVersions> changed_files(const SessionFiles& files, const Comparison& comparison);

}  // namespace xsdlift
