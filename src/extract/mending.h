// Undoes what a word processor does to XML.
#pragma once

#include <string>
#include <string_view>

namespace xsdlift::extract {

// Curly quotes, no-break spaces, a blank after a prefix, lost quotes.
std::string with_tags_mended(std::string_view text);
// Only where nothing but blanks stands between two tags, and not in documentation.
std::string with_plain_spaces_between_tags(std::string_view text);

// A printed text is Unicode by now, whatever its declaration says.
std::string declared_as_utf8(std::string text);

// Closes a top-level type before the next declaration, and the schema at its end. Any other end tag could be meant for
// several places. This adds lines.
std::string with_end_tags_added(std::string_view text);

}  // namespace xsdlift::extract
