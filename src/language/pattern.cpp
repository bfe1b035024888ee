#include "language/pattern.h"

#include <fmt/format.h>

#include "base/text.h"

namespace xsdlift::language {
namespace {

constexpr int kMaxNesting = 200;

class Parser {
 public:
  // It reads from `at`, and moves that.
  Parser(const Word& pattern, size_t& at, XsdVersion version, std::vector<PatternDeviation>* deviations = nullptr)
      : text_(pattern), at_(at), version_(version), deviations_(deviations) {}

  Term parse(Terms& terms) {
    const Term term = branches(terms, 0);
    if (at_ < text_.size()) fail("a ')' has no '('");
    return term;
  }

  SymbolSet character_set(int depth) {
    if (take('[')) return character_class(depth);
    if (take('.')) return all_but(SymbolSet::of(U"\n\r"));
    if (take('\\')) return escape();
    if (peek() == '?' || peek() == '*' || peek() == '+') fail("a quantifier has nothing to repeat");
    if (peek() == '{' && peek(1) >= '0' && peek(1) <= '9') fail("a count has nothing to repeat");
    if (peek() == ']' || peek() == '{' || peek() == '}') {
      report_deviation(fmt::format("a plain '{}' needs a backslash", here()), "write \\" + here());
    }
    return SymbolSet::of({text_[at_++]});
  }

  Occurs quantifier() {
    if (take('?')) return {0, 1};
    if (take('*')) return {0, schema::kUnbounded};
    if (take('+')) return {1, schema::kUnbounded};
    if (!take('{')) return {};

    Occurs occurs;
    occurs.min = occurs.max = number();
    if (take(',')) occurs.max = peek() == '}' ? schema::kUnbounded : number();
    if (!take('}')) fail("a '{' is not closed");
    if (occurs.min > occurs.max) fail("the least count is greater than the greatest");
    return occurs;
  }

 private:
  std::string message(const std::string& cause) const {
    return fmt::format("the pattern '{}' is not valid at character {}: {}", shorten(to_utf8(text_), 100),
                       std::min(at_ + 1, text_.size()), cause);
  }

  [[noreturn]] void fail(const std::string& cause) const { throw Error(message(cause)); }

  void report_deviation(const std::string& cause, const std::string& fix) const {
    if (deviations_) deviations_->push_back({message(cause), fix});
  }

  std::string here() const { return to_utf8(text_.substr(at_, 1)); }
  Symbol peek(size_t ahead = 0) const { return at_ + ahead < text_.size() ? text_[at_ + ahead] : 0; }
  bool take(Symbol wanted) {
    if (peek() != wanted) return false;
    ++at_;
    return true;
  }

  Term branches(Terms& terms, int depth) {
    if (depth > kMaxNesting) fail(fmt::format("groups nest deeper than the limit of {}", kMaxNesting));
    std::vector<Term> alternatives;
    do {
      std::vector<Term> pieces;
      while (peek() != 0 && peek() != '|' && peek() != ')') {
        const Term body = atom(terms, depth);
        const size_t before = at_;
        pieces.push_back(terms.repeat(body, quantifier()));

        // A pattern matches the whole text, so being lazy changes nothing.
        if (at_ > before && peek() == '?') report_deviation("XSD has no lazy counts", "remove the second '?'");
        if (at_ > before) take('?');
      }
      alternatives.push_back(terms.sequence(pieces));
    } while (take('|'));
    return terms.choice(alternatives);
  }

  Term atom(Terms& terms, int depth) {
    if (!take('(')) return terms.symbols(character_set(depth));
    if (peek() == '?' && peek(1) == ':') {
      report_deviation("XSD has no '(?:'", "write '('");
      at_ += 2;
    }
    const Term group = branches(terms, depth + 1);
    if (!take(')')) fail("a '(' is not closed");
    return group;
  }

  uint64_t number() {
    const auto at_digit = [&] { return peek() >= '0' && peek() <= '9'; };
    if (!at_digit()) fail("a count must be a number");
    uint64_t value = 0;
    while (at_digit()) value = schema::saturating_add(schema::saturating_multiply(value, 10), text_[at_++] - '0');
    return std::min(value, schema::kUnbounded - 1);
  }

  SymbolSet character_class(int depth) {
    if (depth > kMaxNesting) fail(fmt::format("classes nest deeper than the limit of {}", kMaxNesting));
    const bool negated = take('^');
    if (ends_class(0)) fail("a character class is empty");
    SymbolSet set;
    for (const size_t start = at_; !ends_class(0);) {
      if (version_ == XsdVersion::k10 && peek() == '-' && at_ > start && !ends_class(1))
        report_deviation("a '-' that is no range must be first or last", "write \\-");
      set = set.united(class_member());
    }
    set = negated ? all_but(set) : all_but(all_but(set));
    if (take('-') && take('[')) set = set.without(character_class(depth + 1));
    if (!take(']')) fail("a '[' is not closed");
    return set;
  }

  // By its bracket, or by a subtraction.
  bool ends_class(size_t ahead) const { return peek(ahead) == ']' || (peek(ahead) == '-' && peek(ahead + 1) == '['); }

  SymbolSet class_character() {
    if (peek() == 0) fail("a '[' is not closed");
    if (peek() == '[') fail("a '[' inside a class needs a backslash");
    return take('\\') ? escape() : SymbolSet::of({text_[at_++]});
  }

  SymbolSet class_member() {
    const auto is_single = [](const SymbolSet& set) {
      return set.ranges().size() == 1 && set.ranges()[0].first == set.ranges()[0].second;
    };
    const bool starts_at_hyphen = peek() == '-';
    SymbolSet low = class_character();
    if (!is_single(low) || peek() != '-' || ends_class(0) || ends_class(1)) return low;

    ++at_;
    if (starts_at_hyphen || peek() == '-')
      report_deviation("a '-' at an end of a range needs a backslash", "write \\-");
    const SymbolSet high = class_character();
    if (!is_single(high) || high < low) fail("a range must run from a character to a later one");
    return SymbolSet({{low.ranges()[0].first, high.ranges()[0].first}});
  }

  SymbolSet escape() {
    const Symbol c = peek();
    if (c == 0) fail("a backslash ends the pattern");
    const bool is_special = Word(U"\\|.?*+(){}-[]^").find(c) != Word::npos;
    const bool is_punctuation = c < 128 && std::isalnum(static_cast<int>(c)) == 0;
    if (is_punctuation && !is_special)
      report_deviation("XSD has no escape \\" + here(), c == '$' ? "write [$]" : "remove the backslash");

    ++at_;
    if (is_punctuation) return SymbolSet::of({c});
    if (c == 'n' || c == 'r' || c == 't') return SymbolSet::of(c == 'n' ? U"\n" : c == 'r' ? U"\r" : U"\t");
    if (c == 'p' || c == 'P') return property(c == 'P');
    const bool negated = c >= 'A' && c <= 'Z';
    const SymbolSet set = named_class(negated ? c - 'A' + 'a' : c);
    return negated ? all_but(set) : set;
  }

  SymbolSet named_class(Symbol letter) {
    if (letter == 's') return SymbolSet::of(U" \t\n\r");
    if (letter == 'i') return name_start_characters(version_);
    if (letter == 'c') return name_characters(version_);
    if (letter == 'd') return digit_characters();
    if (letter == 'w') return word_characters();
    --at_;
    fail("XSD has no escape \\" + here());
  }

  SymbolSet property(bool negated) {
    const size_t end = text_.find('}', at_);
    if (!take('{') || end == Word::npos) fail("\\p needs a name in braces");
    const std::string name = to_utf8(text_.substr(at_, end - at_));
    const std::optional<SymbolSet> set = unicode_property(name);
    // In XSD 1.1 a block that is not known may be one of a later Unicode. It takes any character, even under \P.
    const bool may_be_later = version_ == XsdVersion::k11 && name.size() > 2 && name.starts_with("Is");
    if (!set && !may_be_later) fail(fmt::format("'{}' is no Unicode category or block", name));
    at_ = end + 1;
    return !set ? xml_characters() : negated ? all_but(*set) : *set;
  }

  const Word& text_;
  size_t& at_;
  XsdVersion version_;
  std::vector<PatternDeviation>* deviations_;
};

}  // namespace

Term parse_pattern(Terms& terms, std::string_view pattern, XsdVersion version,
                   std::vector<PatternDeviation>* deviations) {
  size_t at = 0;
  return Parser(to_characters(pattern), at, version, deviations).parse(terms);
}

Term parse_pattern(Terms& terms, const Facet& pattern) {
  try {
    return parse_pattern(terms, pattern.value, pattern.version());
  } catch (const Error& error) {
    throw schema::UnusableSchema(pattern.source.location(), error.cause());
  }
}

SymbolSet parse_character_set(const Word& pattern, size_t& at) {
  return Parser(pattern, at, XsdVersion::k11).character_set(0);
}

Occurs parse_quantifier(const Word& pattern, size_t& at) { return Parser(pattern, at, XsdVersion::k11).quantifier(); }

std::vector<PatternDefect> find_pattern_defects(const Schema& schema) {
  std::vector<PatternDefect> defects;
  Terms terms;
  for (const Type& type : schema.all_types) {
    if (type.patterns.empty() || type.patterns.back().owner != &type) continue;

    // The model holds the patterns of one restriction as one.
    const schema::Source& first = type.patterns.back().source;
    for (const xmlNode* node = first.node; node; node = node->next) {
      if (!xml::is_xsd(node, "pattern")) continue;
      std::vector<PatternDeviation> deviations;
      try {
        parse_pattern(terms, xml::attribute(node, "value").value_or(""), schema.version, &deviations);
      } catch (const Error& error) {
        defects.push_back({{first.document, node},
                           error.cause(),
                           "correct the pattern; XSD has no anchors, look-ahead or back-references",
                           false});
        continue;
      }
      if (!deviations.empty()) defects.push_back({{first.document, node}, deviations[0].message, deviations[0].fix});
    }
  }
  return defects;
}

}  // namespace xsdlift::language
