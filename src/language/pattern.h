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
Term parse_pattern(Terms& terms, std::string_view pattern, XsdVersion version = XsdVersion::k10,
                   std::vector<PatternDeviation>* deviations = nullptr);
// The same, with the facet's location.
Term parse_pattern(Terms& terms, const Facet& pattern);

// The parts that XPath's regular expressions share. Both move `at` past what they read.
// A character, a class, an escape or a dot.
SymbolSet parse_character_set(const Word& pattern, size_t& at);
// Once, if no quantifier stands there.
Occurs parse_quantifier(const Word& pattern, size_t& at);

struct PatternDefect {
  schema::Source source;
  std::string message;
  std::string fix;
  bool is_plain = true;  // What it means is clear all the same.
};
// At most one for each xs:pattern.
std::vector<PatternDefect> find_pattern_defects(const Schema& schema);

}  // namespace xsdlift::language
