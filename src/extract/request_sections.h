// A change request as the clauses that it quotes, without its cover and its change markers.
#pragma once

#include <string>
#include <vector>

#include "base/sides.h"
#include "extract/text_line.h"

namespace xsdlift::extract {

// A line that stays, or one that the request deletes or inserts. A changed line is one of each.
struct RequestLine {
  enum class Kind { kKept, kDeleted, kInserted, kOmission };  // An omission is "...", or a change marker.
  Kind kind;
  const TextLine* line;

  bool is_change() const { return kind == Kind::kDeleted || kind == Kind::kInserted; }
};

struct RequestSection {
  std::string clause;   // Empty if no heading says it.
  bool is_new = false;  // The request inserts the heading too.
  std::vector<RequestLine> lines;
};

// `request` is its text before and after its changes. Words that the specification has are never taken for a marker.
std::vector<RequestSection> sections_of(const Pair<TextLines>& request, const TextLines& specification);

}  // namespace xsdlift::extract
