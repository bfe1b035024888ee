// The sets of characters that patterns can name. Unicode's come from ICU, and XML's from libxml2.
#pragma once

#include <optional>

#include "base/xsd_version.h"
#include "language/symbol_set.h"

namespace xsdlift::language {

// Every character that XML 1.0 allows.
const SymbolSet& xml_characters();
SymbolSet all_but(const SymbolSet& set);

// A general category such as "Lu", or a block such as "IsBasicLatin". None if there is no such thing.
std::optional<SymbolSet> unicode_property(const std::string& name);
// The sets of \d, \w, \i and \c.
const SymbolSet& digit_characters();
const SymbolSet& word_characters();
const SymbolSet& name_start_characters(XsdVersion version);
const SymbolSet& name_characters(XsdVersion version);

enum class Case { kLower, kUpper };
Word in_case(Case wanted, const Word& text);
SymbolSet in_both_cases(const SymbolSet& set);

}  // namespace xsdlift::language
