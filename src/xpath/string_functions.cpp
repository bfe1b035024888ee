#include <cmath>

#include "base/text.h"
#include "language/characters.h"
#include "xpath/decimal.h"
#include "xpath/functions.h"

namespace xsdlift::xpath {
namespace {

Sequence string_result(std::string text) { return {Atom::string(std::move(text))}; }

Sequence fn_string(Call& call) {
  const Sequence& items = call.arguments[0];
  if (items.size() > 1) throw DynamicError("XPTY0004", "string() needs one item");
  if (items.empty()) return string_result("");
  return string_result(items[0].node ? items[0].node->string_value() : string_of(items[0].atom));
}

Sequence fn_concat(Call& call) {
  std::string text;
  for (Sequence& each : call.arguments) text += string_of(at_most_one_atom(std::move(each)).value_or(Atom{}));
  return string_result(std::move(text));
}

Sequence fn_string_join(Call& call) {
  const std::string separator = call.one(1, "string").text;
  std::vector<std::string> parts;
  for (Item& each : atomized(std::move(call.arguments[0]))) {
    if (!each.atom.is_text())
      throw DynamicError("XPTY0004", "string-join() needs strings, and not an " + each.atom.type_name());
    call.evaluator.budget().spend_on(separator);
    parts.push_back(std::move(each.atom.text));
  }
  return string_result(join(parts, separator));
}

Sequence fn_substring(Call& call) {
  const double first = std::floor(call.real(1) + 0.5);
  const double end = call.has(2) ? first + std::floor(call.real(2) + 0.5) : HUGE_VAL;
  language::Word part;
  double position = 0;
  for (const char32_t c : to_characters(call.string(0))) {
    ++position;
    if (position >= first && position < end) part += c;
  }
  return string_result(to_utf8(part));
}

Sequence fn_translate(Call& call) {
  const language::Word from = to_characters(call.one(1, "string").text);
  const language::Word to = to_characters(call.one(2, "string").text);
  language::Word text;
  for (const char32_t c : to_characters(call.string(0))) {
    call.evaluator.budget().spend(from.size() / 16);
    const size_t at = from.find(c);
    if (at == language::Word::npos || at < to.size()) text += at == language::Word::npos ? c : to[at];
  }
  return string_result(to_utf8(text));
}

// contains(), starts-with(), ends-with(), substring-before() and substring-after()
Sequence fn_find(Call& call) {
  call.check_collation(2);
  const std::string text = call.string(0);
  const std::string part = call.string(1);
  if (call.name == "starts-with") return {Atom::boolean(text.starts_with(part))};
  if (call.name == "ends-with") return {Atom::boolean(text.ends_with(part))};
  const size_t at = text.find(part);
  if (call.name == "contains") return {Atom::boolean(at != std::string::npos)};
  if (at == std::string::npos) return string_result("");
  return string_result(call.name == "substring-before" ? text.substr(0, at) : text.substr(at + part.size()));
}

// And codepoint-equal().
Sequence fn_compare(Call& call) {
  call.check_collation(2);
  const std::optional<Atom> a = call.optional(0, "string");
  const std::optional<Atom> b = call.optional(1, "string");
  if (!a || !b) return {};
  return {call.name == "compare" ? Atom::integer(std::clamp(a->text.compare(b->text), -1, 1))
                                 : Atom::boolean(a->text == b->text)};
}

Sequence fn_string_to_codepoints(Call& call) {
  Sequence codes;
  for (const char32_t c : to_characters(call.string(0))) {
    call.evaluator.budget().spend(4);
    codes.emplace_back(Atom::integer(c));
  }
  return codes;
}

Sequence fn_codepoints_to_string(Call& call) {
  language::Word text;
  for (const Item& each : atomized(call.arguments[0])) {
    call.arguments[0] = {each};
    const double code = call.one(0, "integer").as_double();
    if (code < 0 || code > 0x10FFFF || !language::xml_characters().contains(static_cast<char32_t>(code)))
      throw DynamicError("FOCH0001", "no character of XML has the code " + string_of(each.atom));
    text += static_cast<char32_t>(code);
  }
  return string_result(to_utf8(text));
}

Sequence fn_change_case(Call& call) {
  const auto wanted = call.name == "upper-case" ? language::Case::kUpper : language::Case::kLower;
  return string_result(to_utf8(language::in_case(wanted, to_characters(call.string(0)))));
}

Sequence fn_escape_uri(Call& call) {
  std::string kept = call.name == "encode-for-uri" ? "" : "!#$%&'()*+,/:;=?@[]";
  if (call.name == "escape-html-uri") kept += " <>\"{}|\\^`";
  return string_result(percent_encode(call.string(0), kept));
}

const Regex& regex_of(Call& call, size_t flags) {
  return call.evaluator.regex(call.one(1, "string").text, call.has(flags) ? call.one(flags, "string").text : "");
}

Sequence fn_matches(Call& call) {
  return {
      Atom::boolean(!regex_of(call, 2).matches_in(to_characters(call.string(0)), 1, call.evaluator.budget()).empty())};
}

std::vector<Regex::Match> separate_matches(Call& call, size_t flags, const language::Word& text) {
  const Regex& regex = regex_of(call, flags);
  if (!regex.matches_in({}, 1, call.evaluator.budget()).empty())
    throw DynamicError("FORX0003", "the regular expression matches the empty text");
  return regex.matches_in(text, SIZE_MAX, call.evaluator.budget());
}

// "$1" is the first group, and a backslash makes "$" or itself plain.
language::Word expanded_replacement(const language::Word& replacement, const language::Word& text,
                                    const Regex::Match& match) {
  const auto at = [&](size_t position) { return position < replacement.size() ? replacement[position] : U'\0'; };
  const auto is_digit = [&](size_t position) { return at(position) >= '0' && at(position) <= '9'; };
  language::Word result;
  for (size_t next = 0; next < replacement.size(); ++next) {
    if (at(next) == '\\' && (at(next + 1) == '\\' || at(next + 1) == '$')) {
      result += at(++next);
    } else if (at(next) == '$' && is_digit(next + 1)) {
      size_t group = at(++next) - '0';
      while (is_digit(next + 1) && 2 * (group * 10 + (at(next + 1) - '0')) < match.size())
        group = group * 10 + (at(++next) - '0');
      if (2 * group < match.size() && match[2 * group + 1] != std::string::npos)
        result += text.substr(match[2 * group], match[2 * group + 1] - match[2 * group]);
    } else if (at(next) == '\\' || at(next) == '$') {
      throw DynamicError("FORX0004", "a plain '$' or '\\' in a replacement needs a backslash");
    } else {
      result += at(next);
    }
  }
  return result;
}

Sequence fn_replace(Call& call) {
  const language::Word text = to_characters(call.string(0));
  const language::Word replacement = to_characters(call.one(2, "string").text);
  language::Word result;
  size_t done = 0;
  for (const Regex::Match& match : separate_matches(call, 3, text)) {
    call.evaluator.budget().spend(replacement.size() * (1 + (match[1] - match[0]) / 8));
    result += text.substr(done, match[0] - done) + expanded_replacement(replacement, text, match);
    done = match[1];
  }
  return string_result(to_utf8(result + text.substr(done)));
}

Sequence fn_tokenize(Call& call) {
  const language::Word text = to_characters(call.string(0));
  Sequence tokens;
  size_t done = 0;
  for (const Regex::Match& match : separate_matches(call, 2, text)) {
    tokens.emplace_back(Atom::string(to_utf8(text.substr(done, match[0] - done))));
    done = match[1];
  }
  if (!text.empty()) tokens.emplace_back(Atom::string(to_utf8(text.substr(done))));
  return tokens;
}

constexpr auto kStringFunctions = std::to_array<Function>({
    {"string", {0, 1}, fn_string},
    {"concat", {2, schema::kUnbounded}, fn_concat},
    {"string-join", {2, 2}, fn_string_join},
    {"substring", {2, 3}, fn_substring},
    {"string-length",
     {0, 1},
     [](Call& call) { return Sequence{Atom::integer(static_cast<int64_t>(count_characters(call.string(0))))}; }},
    {"normalize-space", {0, 1}, [](Call& call) { return string_result(collapse(call.string(0))); }},
    {"upper-case", {1, 1}, fn_change_case},
    {"lower-case", {1, 1}, fn_change_case},
    {"translate", {3, 3}, fn_translate},
    {"contains", {2, 3}, fn_find},
    {"starts-with", {2, 3}, fn_find},
    {"ends-with", {2, 3}, fn_find},
    {"substring-before", {2, 3}, fn_find},
    {"substring-after", {2, 3}, fn_find},
    {"compare", {2, 3}, fn_compare},
    {"codepoint-equal", {2, 2}, fn_compare},
    {"string-to-codepoints", {1, 1}, fn_string_to_codepoints},
    {"codepoints-to-string", {1, 1}, fn_codepoints_to_string},
    {"encode-for-uri", {1, 1}, fn_escape_uri},
    {"iri-to-uri", {1, 1}, fn_escape_uri},
    {"escape-html-uri", {1, 1}, fn_escape_uri},
    {"matches", {2, 3}, fn_matches},
    {"replace", {3, 4}, fn_replace},
    {"tokenize", {2, 3}, fn_tokenize},
    {"default-collation", {0, 0}, [](Call&) { return string_result(std::string(kCodepointCollation)); }},
});

}  // namespace

std::span<const Function> string_functions() { return kStringFunctions; }

}  // namespace xsdlift::xpath
