// The one place where bytes become text, and text becomes the same kind of bytes again.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "base/error.h"

namespace xsdlift::xml {

struct Encoding {
  std::string name = "UTF-8";
  std::string byte_order_mark;
};

// Goes by the byte order mark, then by the shape of the first character, then by the XML declaration.
Encoding detect_encoding(std::string_view bytes);
// The name in the XML declaration, as a part of `bytes`. Empty if there is none, or its characters are not ASCII.
std::string_view declared_encoding(std::string_view bytes);
// Changes that name, if there is one, and nothing else.
std::string with_declared_encoding(std::string bytes, std::string_view name);
// If the declaration contradicts the byte order mark.
std::optional<Warning> warning_about_declared_encoding(std::string_view start, const std::string& file);

class Converter;

// Decodes a file in parts.
class Decoder {
 public:
  static constexpr size_t kLongestCharacter = 16;  // In bytes, with room for a shift sequence.

  Decoder(Encoding encoding, std::string file);
  ~Decoder();

  // The start of the file without its byte order mark.
  std::string_view after_mark(std::string_view start) const;
  // Appends to `text`. A character that is cut off or wrong stays in `bytes`, with all after it.
  void decode(std::string_view& bytes, std::string& text);
  Error error(std::string_view rest, int line) const;

 private:
  Encoding encoding_;
  std::string file_;
  std::unique_ptr<Converter> converter_;  // None for UTF-8.
};

// UTF-8 without a byte order mark. Throws with the line of the first byte that does not fit the encoding.
std::string decode(std::string_view bytes, const Encoding& encoding, const std::string& file);

// The same without a copy. None unless the bytes are valid UTF-8, and say so.
std::optional<std::string_view> as_utf8(std::string_view bytes, const Encoding& encoding);

// For files that declare no encoding. One old code page cannot be told from another, so such bytes become U+FFFD.
std::string decode_plain_text(std::string_view bytes, const std::string& file);
// A character that the encoding lacks becomes a character reference.
std::string encode(std::string_view text, const Encoding& encoding, const std::string& file);

}  // namespace xsdlift::xml
