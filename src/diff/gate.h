// What fails a run, and the accept file that lists what has been reviewed.
#pragma once

#include <span>
#include "diff/comparison.h"

namespace xsdlift::diff {

struct Gate {
  std::vector<Direction> directions{kBackward};
  bool counts_clients = false;
  std::optional<prove::Verdict> level = prove::Verdict::kUnknown;  // None: never. Compatible: any change.
  prove::Verdict least_listed = prove::Verdict::kCompatible;

  prove::Verdict worst(const JudgedChange& change) const;
  // Whether or not it is accepted.
  bool catches(const JudgedChange& change) const;
  bool lists(const JudgedChange& change) const { return worst(change) >= least_listed; }
  size_t failures(const Comparison& comparison) const;
};

// Marks the changes and errors that the file lists, and warns, in the last comparison, of entries that match none.
void apply_accept_file(const FileSystem& files, const std::string& path, std::span<Comparison> comparisons);
// Lists what the gate catches, with the reasons that it already has.
std::string accept_file_text(std::span<const Comparison> comparisons, const Gate& gate);

}  // namespace xsdlift::diff
