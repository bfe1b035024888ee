// The one place where bytes become text, and text becomes the same kind of bytes again.
#pragma once

#include <string>
#include <string_view>

namespace xsdlift {

struct Encoding {
  std::string name = "UTF-8";
  std::string byte_order_mark;
};

// Goes by the byte order mark, then by the shape of the first character, then by the XML declaration.
Encoding detect_encoding(std::string_view bytes);

// UTF-8 without a byte order mark. Throws with the line of the first byte that does not fit the encoding.
std::string decode(std::string_view bytes, const Encoding& encoding, const std::string& file);

// For files that declare no encoding. One old code page cannot be told from another, so such bytes become U+FFFD.
std::string decode_plain_text(std::string_view bytes, const std::string& file);
// A character that the encoding lacks becomes a character reference.
std::string encode(std::string_view text, const Encoding& encoding, const std::string& file);

}  // namespace xsdlift
