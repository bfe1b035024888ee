// What fails a run, and the accept file that lists what has been reviewed.
#pragma once

#include "diff/comparison.h"

namespace xsdlift::diff {

struct Gate {
  std::vector<Direction> directions{kBackward};
  std::optional<prove::Verdict> level = prove::Verdict::kUnknown;  // None: never. Compatible: any change.
  prove::Verdict least_listed = prove::Verdict::kCompatible;

  prove::Verdict worst(const JudgedChange& change) const;
  // Whether or not it is accepted.
  bool catches(const JudgedChange& change) const;
  bool lists(const JudgedChange& change) const { return worst(change) >= least_listed; }
  size_t failures(const Comparison& comparison) const;
};

// Marks the changes and errors that the file lists, and warns of entries that match none.
void apply_accept_file(const FileSystem& files, const std::string& path, Comparison& comparison);
// Lists what the gate catches, with the reasons that it already has.
std::string accept_file_text(const Comparison& comparison, const Gate& gate);

}  // namespace xsdlift::diff
