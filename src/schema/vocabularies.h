// Tells two vocabularies that share a root's name from two versions or spellings of one.
#pragma once

#include <string>
#include <vector>

namespace xsdlift::schema {

// The words of `ns` that `other` lacks, in lower case. A version or a misspelling is none.
std::vector<std::string> own_words_of(std::string_view ns, std::string_view other);

// Whether each has a word of its own.
//   urn:example:voiceConfig:1  and  urn:example:videoConfig:1          are siblings
//   urn:example:voiceConfig:1  and  urn:example:ns:voice-config:2-beta  are not
bool are_sibling_vocabularies(std::string_view first, std::string_view second);

}  // namespace xsdlift::schema
