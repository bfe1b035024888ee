#include "language/pattern.h"

#include <fmt/format.h>
#include <libxml/chvalid.h>
#include <unicode/uniset.h>

#include <mutex>

#include "base/text.h"

namespace xsdlift {
namespace {

constexpr int kMaxNesting = 200;

SymbolSet all_but(const SymbolSet& set) { return xml_characters().without(set); }

// A general category such as "Lu", or a block such as "IsBasicLatin". Empty if there is no such thing.
std::optional<SymbolSet> unicode_property(const std::string& name) {
  static std::mutex mutex;
  static std::map<std::string, std::optional<SymbolSet>> known;
  const std::lock_guard lock(mutex);
  const auto [entry, is_new] = known.try_emplace(name);
  const bool is_block = name.starts_with("Is");
  if (!is_new || name.empty() || (!is_block && (name.size() > 2 || std::isupper(name[0]) == 0))) return entry->second;
  icu::UnicodeSet set;
  UErrorCode status = U_ZERO_ERROR;
  set.applyPropertyAlias(is_block ? "blk" : "gc", icu::UnicodeString::fromUTF8(name.substr(is_block ? 2 : 0)), status);
  if (U_FAILURE(status)) return std::nullopt;
  std::vector<SymbolSet::Range> ranges;
  ranges.reserve(static_cast<size_t>(set.getRangeCount()));
  for (int32_t at = 0; at < set.getRangeCount(); ++at) ranges.emplace_back(set.getRangeStart(at), set.getRangeEnd(at));
  return entry->second = all_but(all_but(SymbolSet(std::move(ranges))));
}

// XSD 1.0 takes names from the tables of the first edition of XML, which libxml2 holds.
SymbolSet from_table(const xmlChRangeGroup& table) {
  std::vector<SymbolSet::Range> ranges;
  ranges.reserve(static_cast<size_t>(table.nbShortRange));
  for (int at = 0; at < table.nbShortRange; ++at)
    ranges.emplace_back(table.shortRange[at].low, table.shortRange[at].high);
  return SymbolSet(std::move(ranges));
}

const SymbolSet& name_start_characters() {
  static const SymbolSet set =
      SymbolSet({{':', ':'}, {'A', 'Z'}, {'_', '_'}, {'a', 'z'}, {0xC0, 0xD6}, {0xD8, 0xF6}, {0xF8, 0xFF}})
          .united(from_table(xmlIsBaseCharGroup))
          .united(from_table(xmlIsIdeographicGroup));
  return set;
}

const SymbolSet& name_characters() {
  static const SymbolSet set = SymbolSet({{'-', '.'}, {'0', '9'}, {0xB7, 0xB7}})
                                   .united(name_start_characters())
                                   .united(from_table(xmlIsDigitGroup))
                                   .united(from_table(xmlIsCombiningGroup))
                                   .united(from_table(xmlIsExtenderGroup));
  return set;
}

class Parser {
 public:
  Parser(Terms& terms, std::string_view pattern) : terms_(terms), text_(to_characters(pattern)) {}

  Term parse() {
    const Term term = branches(0);
    if (at_ < text_.size()) fail("a ')' has no '('");
    return term;
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw Error(fmt::format("the pattern '{}' is not valid at character {}: {}", shorten(to_utf8(text_), 100),
                            std::min(at_ + 1, text_.size()), cause));
  }
  Symbol peek(size_t ahead = 0) const { return at_ + ahead < text_.size() ? text_[at_ + ahead] : 0; }
  bool take(Symbol wanted) {
    if (peek() != wanted) return false;
    ++at_;
    return true;
  }

  Term branches(int depth) {
    if (depth > kMaxNesting) fail(fmt::format("groups nest deeper than the limit of {}", kMaxNesting));
    std::vector<Term> alternatives;
    do {
      std::vector<Term> pieces;
      while (peek() != 0 && peek() != '|' && peek() != ')') {
        const Term body = atom(depth);
        pieces.push_back(terms_.repeat(body, quantifier()));
      }
      alternatives.push_back(terms_.sequence(pieces));
    } while (take('|'));
    return terms_.choice(alternatives);
  }

  Term atom(int depth) {
    if (take('(')) {
      const Term group = branches(depth + 1);
      if (!take(')')) fail("a '(' is not closed");
      return group;
    }
    if (take('[')) return terms_.symbols(character_class(depth));
    if (take('.')) return terms_.symbols(all_but(SymbolSet::of(U"\n\r")));
    if (take('\\')) return terms_.symbols(escape());
    if (peek() == '?' || peek() == '*' || peek() == '+') fail("a quantifier has nothing to repeat");
    if (peek() == ']') fail("a ']' has no '['");
    return terms_.symbols(SymbolSet::of({text_[at_++]}));
  }

  Occurs quantifier() {
    if (take('?')) return {0, 1};
    if (take('*')) return {0, kUnbounded};
    if (take('+')) return {1, kUnbounded};
    if (!take('{')) return {};
    Occurs occurs;
    occurs.min = occurs.max = number();
    if (take(',')) occurs.max = peek() == '}' ? kUnbounded : number();
    if (!take('}')) fail("a '{' is not closed");
    if (occurs.min > occurs.max) fail("the least count is greater than the greatest");
    return occurs;
  }

  uint64_t number() {
    const auto at_digit = [&] { return peek() >= '0' && peek() <= '9'; };
    if (!at_digit()) fail("a count must be a number");
    uint64_t value = 0;
    while (at_digit()) value = saturating_add(saturating_multiply(value, 10), text_[at_++] - '0');
    return std::min(value, kUnbounded - 1);
  }

  SymbolSet character_class(int depth) {
    if (depth > kMaxNesting) fail(fmt::format("classes nest deeper than the limit of {}", kMaxNesting));
    const bool negated = take('^');
    if (peek() == ']') fail("a character class is empty");
    SymbolSet set;
    while (peek() != ']' && !(peek() == '-' && peek(1) == '[')) set = set.united(class_member());
    set = negated ? all_but(set) : all_but(all_but(set));
    if (take('-') && take('[')) set = set.without(character_class(depth + 1));
    if (!take(']')) fail("a '[' is not closed");
    return set;
  }

  SymbolSet class_character() {
    if (peek() == 0) fail("a '[' is not closed");
    if (peek() == '[') fail("a '[' inside a class needs a backslash");
    return take('\\') ? escape() : SymbolSet::of({text_[at_++]});
  }

  SymbolSet class_member() {
    const auto is_single = [](const SymbolSet& set) {
      return set.ranges().size() == 1 && set.ranges()[0].first == set.ranges()[0].second;
    };
    SymbolSet low = class_character();
    if (!is_single(low) || peek() != '-' || peek(1) == '[' || peek(1) == ']') return low;
    ++at_;
    const SymbolSet high = class_character();
    if (!is_single(high) || high < low) fail("a range must run from a character to a later one");
    return SymbolSet({{low.ranges()[0].first, high.ranges()[0].first}});
  }

  SymbolSet escape() {
    const Symbol c = peek();
    if (c == 0) fail("a backslash ends the pattern");
    ++at_;
    if (c == 'n' || c == 'r' || c == 't') return SymbolSet::of(c == 'n' ? U"\n" : c == 'r' ? U"\r" : U"\t");
    if (Word(U"\\|.?*+(){}-[]^").find(c) != Word::npos) return SymbolSet::of({c});
    const bool negated = c >= 'A' && c <= 'Z';
    const SymbolSet set = named_class(negated ? c - 'A' + 'a' : c);
    return negated ? all_but(set) : set;
  }

  SymbolSet named_class(Symbol letter) {
    if (letter == 's') return SymbolSet::of(U" \t\n\r");
    if (letter == 'i') return name_start_characters();
    if (letter == 'c') return name_characters();
    if (letter == 'd') return property("Nd");
    if (letter == 'w') return all_but(property("P").united(property("Z")).united(property("C")));
    if (letter != 'p') fail(fmt::format("XSD has no escape \\{}", to_utf8(text_.substr(--at_, 1))));
    const size_t end = text_.find('}', at_);
    if (!take('{') || end == Word::npos) fail("\\p needs a name in braces");
    SymbolSet set = property(to_utf8(text_.substr(at_, end - at_)));
    at_ = end + 1;
    return set;
  }

  SymbolSet property(const std::string& name) const {
    auto set = unicode_property(name);
    if (!set) fail(fmt::format("'{}' is no Unicode category or block", name));
    return *set;
  }

  Terms& terms_;
  Word text_;
  size_t at_ = 0;
};

}  // namespace

const SymbolSet& xml_characters() {
  static const SymbolSet set({{9, 10}, {13, 13}, {0x20, 0xD7FF}, {0xE000, 0xFFFD}, {0x10000, 0x10FFFF}});
  return set;
}

Term parse_pattern(Terms& terms, std::string_view pattern) { return Parser(terms, pattern).parse(); }

}  // namespace xsdlift
