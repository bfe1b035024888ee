// Release notes: the changes in the words of someone who writes documents.
#pragma once

#include "diff/gate.h"

namespace xsdlift::report {

// Its texts have names and values marked as a note has them.
struct Changelog {
  struct Entry {
    std::string sentence;
    std::vector<changes::Note::Detail> details;
  };

  struct Section {
    std::string title;
    std::vector<Entry> entries;
  };

  std::string title;
  std::vector<Section> sections;
  std::string conclusion;  // It ends with the version step.
};

// The comparison must have been made with notes. Without `labels`, the versions are named by their version attributes,
// or else by their paths.
Changelog changelog_of(const diff::Comparison& comparison, const diff::Gate& gate = {},
                       std::optional<Pair<std::string>> labels = {});

std::string changelog_as_markdown(const Changelog& changelog);
std::string changelog_as_text(const Changelog& changelog);
std::string changelog_as_html(const Changelog& changelog);

}  // namespace xsdlift::report
