#pragma once

#include "base/text.h"
#include "derive/xslt_names.h"

namespace xsdlift::derive {

// Children that one instruction writes, in the order that they have.
struct ChildBatch {
  std::vector<std::string> selects;
  std::vector<std::string> tests;  // The same, as predicates.
  Lines replacement;               // Instead of plain xsl:apply-templates.
  Lines appended;
  Occurs source_segments{schema::kUnbounded, 0};  // The first and the last in which they stand.
  bool in_any_order = false;

  void add_source_segment(uint64_t rank) {
    source_segments = {std::min(source_segments.min, rank), std::max(source_segments.max, rank)};
  }
  std::string select() const { return selects.empty() ? "/.." : join(selects, " | "); }
  std::string test() const { return tests.empty() ? "false()" : join(tests, " or "); }
};

}  // namespace xsdlift::derive
