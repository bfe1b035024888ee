#include "base/text.h"

#include <fmt/format.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <array>
#include <cctype>

namespace xsdlift::inline base {
namespace {

std::string join_with_last(const std::vector<std::string>& parts, size_t most, std::string_view conjunction) {
  if (parts.size() <= 1) return join(parts, "");

  const bool shows_all = parts.size() <= most;
  const std::vector<std::string> first(parts.begin(),
                                       parts.begin() + static_cast<ptrdiff_t>(shows_all ? parts.size() - 1 : most));
  const std::string last = shows_all ? parts.back() : fmt::format("{} more", parts.size() - most);
  return fmt::format("{} {} {}", join(first, ", "), conjunction, last);
}

}  // namespace

std::string collapse(std::string_view text) {
  std::string collapsed;
  collapsed.reserve(text.size());
  for (const char c : trim(text)) {
    if (!is_blank(c)) collapsed += c;
    if (is_blank(c) && collapsed.back() != ' ') collapsed += ' ';
  }
  return collapsed;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return lower;
}

std::vector<std::string> split_words(std::string_view text) {
  std::vector<std::string> words;
  for (size_t at = text.find_first_not_of(kBlanks); at != std::string_view::npos;) {
    const size_t end = text.find_first_of(kBlanks, at);
    words.emplace_back(text.substr(at, end - at));
    at = text.find_first_not_of(kBlanks, end);
  }
  return words;
}

std::vector<std::string_view> split_at(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (size_t start = 0; start <= text.size(); start += parts.back().size() + 1)
    parts.push_back(text.substr(start, text.find(separator, start) - start));
  return parts;
}

std::vector<std::string_view> split_lines(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    lines.push_back(text.substr(0, std::min(text.find('\n'), text.size() - 1) + 1));
    text.remove_prefix(lines.back().size());
  }
  return lines;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string joined;
  for (const std::string& part : parts) {
    if (&part != parts.data()) joined += separator;
    joined += part;
  }
  return joined;
}

std::string join_some(const std::vector<std::string>& parts, size_t most) { return join_with_last(parts, most, "and"); }
std::string join_choices(const std::vector<std::string>& parts, size_t most) {
  return join_with_last(parts, most, "or");
}

std::string replace_all(std::string_view text, std::string_view from, std::string_view to) {
  std::string replaced;
  for (size_t at = text.find(from); at != std::string_view::npos; at = text.find(from)) {
    replaced.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  return replaced.append(text);
}

std::string counted(size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

char32_t next_character(std::string_view text, size_t& at) {
  UChar32 character = 0;
  U8_NEXT_OR_FFFD(text.data(), at, text.size(), character);
  return static_cast<char32_t>(character);
}

size_t count_characters(std::string_view text) {
  return static_cast<size_t>(std::ranges::count_if(text, [](char c) { return !U8_IS_TRAIL(c); }));
}

std::u32string to_characters(std::string_view text) {
  std::u32string characters;
  for (size_t at = 0; at < text.size();) characters += next_character(text, at);
  return characters;
}

std::string to_utf8(std::u32string_view characters) {
  std::string text;
  for (const char32_t character : characters) {
    std::array<char, U8_MAX_LENGTH> bytes{};
    size_t length = 0;
    U8_APPEND_UNSAFE(bytes, length, character);
    text.append(bytes.data(), length);
  }
  return text;
}

std::string shorten(std::string_view text, size_t most_characters) {
  size_t at = 0;
  for (size_t taken = 0; at < text.size() && taken < most_characters; ++taken) next_character(text, at);
  return std::string(text.substr(0, at)) + (at < text.size() ? "…" : "");
}

std::string printable(std::string_view text) {
  std::string safe;
  for (size_t at = 0; at < text.size();) {
    const char32_t c = next_character(text, at);
    const bool control = (c < 0x20 && c != '\n' && c != '\t') || (c >= 0x7F && c < 0xA0);
    const bool reorders = (c >= 0x202A && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
    safe += control || reorders ? fmt::format("\\u{:04X}", static_cast<uint32_t>(c)) : to_utf8({&c, 1});
  }
  return safe;
}

std::string escape_text(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    switch (c) {
      case '&':
        escaped += "&amp;";
        break;
      case '<':
        escaped += "&lt;";
        break;
      case '>':
        escaped += "&gt;";
        break;
      case '\r':
        escaped += "&#13;";
        break;
      default:
        escaped += c;
    }
  }
  return escaped;
}

std::string as_markup_text(std::string_view text) {
  std::u32string characters = to_characters(text);
  std::ranges::replace_if(
      characters, [](char32_t c) { return (c < ' ' && c != '\t' && c != '\n') || c == 0xFFFE || c == 0xFFFF; },
      U'\uFFFD');
  return replace_all(escape_text(to_utf8(characters)), "\"", "&quot;");
}

std::string escape_attribute(std::string_view text, char quote) {
  std::string escaped;
  for (const char c : escape_text(text)) {
    if (c == quote) {
      escaped += quote == '"' ? "&quot;" : "&apos;";
    } else if (c == '\n' || c == '\t') {
      escaped += c == '\n' ? "&#10;" : "&#9;";
    } else {
      escaped += c;
    }
  }
  return escaped;
}

std::string percent_decode(std::string_view text) {
  const auto is_hex = [&](size_t at) {
    return at < text.size() && std::isxdigit(static_cast<unsigned char>(text[at]));
  };
  std::string decoded;
  for (size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '%' && is_hex(at + 1) && is_hex(at + 2)) {
      decoded += static_cast<char>(std::stoi(std::string(text.substr(at + 1, 2)), nullptr, 16));
      at += 2;
    } else {
      decoded += text[at];
    }
  }
  return decoded;
}

std::string percent_encode(std::string_view text, std::string_view keep) {
  std::string encoded;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (std::isalnum(byte) || c == '-' || c == '.' || c == '_' || c == '~' || keep.find(c) != std::string_view::npos) {
      encoded += c;
    } else {
      encoded += fmt::format("%{:02X}", byte);
    }
  }
  return encoded;
}

uint64_t stable_hash(std::string_view text) {
  uint64_t hash = 0xcbf29ce484222325;
  for (const char c : text) hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001b3;
  return hash;
}

std::string plain_words(std::string_view text) { return collapse(replace_all(text, "\u00A0", " ")); }

}  // namespace xsdlift::inline base
