// Which changes fail a run, and the accept file that lists the reviewed ones.
#pragma once

#include "changes/change.h"

namespace xsdlift {

struct Gate {
  std::vector<Direction> directions{kBackward};
  std::optional<Verdict> level = Verdict::kUnknown;  // None: never. Compatible: any change.

  Verdict worst(const Change& change) const;
  // Whether or not it is accepted.
  bool catches(const Change& change) const { return level && worst(change) >= *level; }
  size_t failures(const Comparison& comparison) const;
};

// Marks the changes that the file lists, and warns of entries that match none.
void apply_accept_file(const std::string& path, Comparison& comparison);
// Lists the changes that the gate catches, with the reasons that they already have.
std::string accept_file_text(const Comparison& comparison, const Gate& gate);

}  // namespace xsdlift
