// Two versions of a text side by side: each row has a line of one or both, with the changed words.
#pragma once

#include <array>

#include "base/text_diff.h"

namespace xsdlift::report {

struct SourceRow {
  std::array<int, 2> numbers{};  // Old and new; 0 where the row has no line.
  std::vector<Fragment> fragments;

  bool is_changed() const;
  // The line of one side, without its line end.
  std::string line(size_t side) const;
};

// The rows point into the texts. Line ends are not compared.
std::vector<SourceRow> source_rows(std::string_view before, std::string_view after);
// `after`, but a line that differs from its partner in `before` only by blanks is written as that one.
std::string with_layout_of(std::string_view before, std::string_view after);
// Which rows are within `context` rows of a wanted one.
std::vector<bool> with_context(const std::vector<bool>& wanted, size_t context);

}  // namespace xsdlift::report
