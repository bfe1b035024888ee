// Small string helpers. All text is UTF-8, and "blank" means XML white space.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace xsdlift::inline base {

constexpr std::string_view kBlanks = " \t\r\n";

constexpr bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](unsigned char c) { return c < 0x80; });
}
constexpr bool is_blank(char c) { return c == ' ' || c == '\n' || c == '\t' || c == '\r'; }
constexpr bool is_blank(std::string_view text) {
  return std::ranges::all_of(text, [](char c) { return is_blank(c); });
}
constexpr std::string_view trim(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}
std::string collapse(std::string_view text);
// The same, with no-break spaces as blanks.
std::string plain_words(std::string_view text);
std::string lower_case(std::string_view text);
std::vector<std::string> split_words(std::string_view text);
// Keeps empty parts.
std::vector<std::string_view> split_at(std::string_view text, char separator);
// Lines keep their line feed, so that joining them gives the text back.
std::vector<std::string_view> split_lines(std::string_view text);
std::string join(const std::vector<std::string>& parts, std::string_view separator);
// "a, b and c", "a, b, c and 4 more"
std::string join_some(const std::vector<std::string>& parts, size_t most);
// "a, b or c", "a, b, c or 4 more"
std::string join_choices(const std::vector<std::string>& parts, size_t most);
std::string replace_all(std::string_view text, std::string_view from, std::string_view to);
// "1 change", "2 changes"
std::string counted(size_t count, std::string_view noun);

// Reads the character at `at` and moves past it. A byte that is not UTF-8 reads as U+FFFD.
char32_t next_character(std::string_view text, size_t& at);
size_t count_characters(std::string_view text);
std::u32string to_characters(std::string_view text);
std::string to_utf8(std::u32string_view characters);
std::string shorten(std::string_view text, size_t most_characters);
// Spells out control characters other than tab and line feed, which a terminal would obey.
std::string printable(std::string_view text);

std::string escape_text(std::string_view text);
std::string escape_attribute(std::string_view text, char quote = '"');
// Any bytes as the text of an XML or HTML element, or of a quoted attribute.
std::string as_markup_text(std::string_view text);
std::string percent_decode(std::string_view text);
// Encodes all but unreserved characters and those in `keep`.
std::string percent_encode(std::string_view text, std::string_view keep);

// FNV-1a. Change ids and shards depend on its exact values.
uint64_t stable_hash(std::string_view text);

}  // namespace xsdlift::inline base
