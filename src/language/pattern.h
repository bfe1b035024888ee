// The regular expressions of xs:pattern.
#pragma once

#include <string_view>

#include "language/characters.h"
#include "language/terms.h"

namespace xsdlift::language {

// A spelling that XSD forbids, but that other regular expressions have, with one plain meaning.
struct PatternDeviation {
  std::string message;
  std::string fix;
};

// Throws an Error without a location if `pattern` has no plain meaning.
Term parse_pattern(Terms& terms, std::string_view pattern, std::vector<PatternDeviation>* deviations = nullptr);
// The same, with the location of `source`.
Term parse_pattern_at(Terms& terms, std::string_view pattern, const schema::Source& source);

struct PatternDefect {
  schema::Source source;
  std::string message;
  std::string fix;
  bool is_plain = true;  // What it means is clear all the same.
};
// At most one for each xs:pattern.
std::vector<PatternDefect> find_pattern_defects(const Schema& schema);

}  // namespace xsdlift::language
