// Undoes what a word processor does to XML.
#pragma once

#include <string>
#include <string_view>

namespace xsdlift::extract {

// Curly quotes, no-break spaces, a blank after a prefix, lost quotes.
std::string with_tags_mended(std::string_view text);
// Only where nothing but blanks stands between two tags, and not in documentation.
std::string with_plain_spaces_between_tags(std::string_view text);

// Both of these, and the end tags that can only be meant for one place: that of a top-level type before the next
// declaration, and that of the schema. Only this one adds lines.
std::string with_all_mended(std::string_view text);

// A printed text is Unicode by now, whatever its declaration says.
std::string declared_as_utf8(std::string text);

}  // namespace xsdlift::extract
