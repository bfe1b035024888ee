#include "xpath/tokens.h"

#include <array>

#include "base/text.h"
#include "language/characters.h"

namespace xsdlift::xpath {
namespace {

// Each function gives the length of what stands at the start of the text, or npos if that is not closed.

size_t length_of_comment(std::string_view text) {
  size_t depth = 0;
  for (size_t at = 0; at + 1 < text.size(); ++at) {
    const std::string_view pair = text.substr(at, 2);
    if (pair != "(:" && pair != ":)") continue;
    depth = pair == "(:" ? depth + 1 : depth - 1;
    ++at;
    if (depth == 0) return at + 1;
  }
  return std::string_view::npos;
}

size_t length_of_string(std::string_view text) {
  for (size_t at = text.find(text[0], 1); at != std::string_view::npos; at = text.find(text[0], at + 2)) {
    if (at + 1 == text.size() || text[at + 1] != text[0]) return at + 1;
  }
  return std::string_view::npos;
}

size_t length_of_number(std::string_view text) {
  const auto after_digits = [&](size_t from) {
    return std::min(text.find_first_not_of("0123456789", from), text.size());
  };
  const auto has = [&](size_t at, std::string_view any) { return at < text.size() && any.find(text[at]) != any.npos; };
  size_t end = after_digits(0);
  if (has(end, ".")) end = after_digits(end + 1);
  if (end == 0 || text.substr(0, end) == ".") return 0;
  const size_t exponent = end + (has(end + 1, "+-") ? 2 : 1);
  return has(end, "eE") && has(exponent, "0123456789") ? after_digits(exponent) : end;
}

size_t length_of_name_part(std::string_view text) {
  if (text.starts_with('*')) return 1;
  size_t end = 0;
  for (size_t next = 0; next < text.size(); end = next) {
    const char32_t c = next_character(text, next);
    const language::SymbolSet& allowed =
        end == 0 ? language::name_start_characters(XsdVersion::k11) : language::name_characters(XsdVersion::k11);
    if (c == ':' || !allowed.contains(c)) break;
  }
  return end;
}

size_t length_of_name(std::string_view text) {
  const size_t first = length_of_name_part(text);
  if (first == 0 || !text.substr(first).starts_with(':') || text.starts_with("*:*")) return first;
  const size_t second = length_of_name_part(text.substr(first + 1));
  return second == 0 ? first : first + 1 + second;
}

Token token_at(std::string_view text) {
  if (text[0] == '\'' || text[0] == '"' || text.starts_with("(:")) {
    const size_t length = text[0] == '(' ? std::string_view::npos : length_of_string(text);
    return {length == std::string_view::npos ? Token::Kind::kUnclosed : Token::Kind::kString, text.substr(0, length)};
  }
  if (const size_t length = length_of_number(text)) return {Token::Kind::kNumber, text.substr(0, length)};
  if (const size_t length = length_of_name(text)) return {Token::Kind::kName, text.substr(0, length)};
  for (const std::string_view pair : {"//", "::", "..", "!=", "<=", ">=", "<<", ">>"}) {
    if (text.starts_with(pair)) return {Token::Kind::kSymbol, text.substr(0, 2)};
  }
  size_t length = 0;
  next_character(text, length);
  return {Token::Kind::kSymbol, text.substr(0, length)};
}

}  // namespace

std::vector<Token> tokens_of(std::string_view expression) {
  std::vector<Token> tokens;
  for (std::string_view rest = trim(expression); !rest.empty(); rest = trim(rest)) {
    size_t length = rest.starts_with("(:") ? length_of_comment(rest) : std::string_view::npos;
    if (length == std::string_view::npos) length = tokens.emplace_back(token_at(rest)).text.size();
    rest.remove_prefix(length);
  }
  tokens.push_back({Token::Kind::kEnd, expression.substr(expression.size())});
  return tokens;
}

}  // namespace xsdlift::xpath
