#include "datatypes/suggested_texts.h"

#include "base/text.h"
#include "datatypes/neighbours.h"

namespace xsdlift::datatypes {
namespace {

constexpr double kLongestSuggestion = 5000;
constexpr int kSmallNumbers = 12;

void add_for_literal(const xpath::Atom& literal, const Type& type, const std::string& item,
                     std::vector<std::string>& texts) {
  const std::string text = xpath::string_of(literal);
  texts.insert(texts.end(), {text, text + "a", "a" + text});
  if (!literal.is_number()) return;

  std::ranges::move(values_around(literal.type->primitive, text), std::back_inserter(texts));
  // It may be a length, or the year of a date.
  const double number = literal.as_double();
  for (const double count : {number - 1, number, number + 1}) {
    if (!(count >= 0 && count < kLongestSuggestion)) continue;
    texts.push_back(join(std::vector(static_cast<size_t>(count), item), type.item_type ? " " : ""));
    if (type.primitive.starts_with("date"))
      texts.push_back(std::to_string(static_cast<int>(count)) + primitive_named(type.primitive).examples[0].substr(4));
  }
}

// The shortest that the type accepts too, if its language says so.
void add_match(SimpleTypes& values, const std::string& regex, const Type& type, std::vector<std::string>& texts) {
  const std::optional<std::string> pattern = xpath::as_xsd_pattern(regex);
  if (!pattern) return;
  const Term matches = values.languages().pattern({*pattern, &xpath::builtin("token")});
  const SearchResult found =
      values.search().word_in(values.terms().intersection({matches, values.language(type).upper}));
  if (found.found()) texts.push_back(to_utf8(found.word));
}

}  // namespace

std::vector<std::string> texts_suggested_by(SimpleTypes& values, const xpath::Expr& test, const Type& type) {
  using enum xpath::Expr::Kind;
  const std::string item = type.item_type ? values.example(*type.item_type).value_or("") : "a";
  std::vector<std::string> texts;
  for (const xpath::Expr* part : test.parts()) {
    if (part->kind == kLiteral) add_for_literal(part->literal, type, item, texts);
    if (part->kind == kSign && part->operands[0].literal.is_number())
      add_for_literal(xpath::calculate(part->operands[0].literal, xpath::Operator::kTimes, xpath::Atom::integer(-1)),
                      type, item, texts);
    if (part->calls("matches") && part->operands[1].kind == kLiteral)
      add_match(values, part->operands[1].literal.text, type, texts);
    for (int number = 0; part->kind == kArithmetic && number <= kSmallNumbers; ++number)
      texts.push_back(std::to_string(number));
  }
  return texts;
}

}  // namespace xsdlift::datatypes
