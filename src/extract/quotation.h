// Finds where the lines that a change request quotes stand in the specification.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace xsdlift::extract {

struct QuotedLine {
  // Whether lines of the source may be left out before this one.
  enum class Gap {
    kAny,      // It may stand anywhere further down.
    kWithin,   // It stands in the same declaration as the line before, if it can.
    kUnlikely  // It should follow at once.
  };
  std::string text;
  Gap gap = Gap::kAny;
};

struct SourceLine {
  std::string text;
  bool ends_declaration = false;  // A top-level one.
};

// For each quoted line its index in the source, if it is there. The indexes rise.
using Places = std::vector<std::optional<size_t>>;

// Of the placements that fit best, the one furthest up and the one furthest down. They differ if the quotation is
// ambiguous. Throws if the texts are too long.
struct Placements {
  Places first;
  Places last;
};
Placements place_quotation(std::span<const QuotedLine> quoted, std::span<const SourceLine> source);

}  // namespace xsdlift::extract
