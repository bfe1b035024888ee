#include "datatypes/long_value.h"

#include <algorithm>

#include "base/text.h"

namespace xsdlift::datatypes {

bool LongValue::can_check(ValueChecker& checker, const Type& type) {
  const ValueChecker::Rules& rules = checker.rules_of(type);
  if (rules.listed || rules.unusable || rules.may_hold_ids || rules.is_entity || !type.assertions.empty()) return false;
  if (type.item_type) return !rules.lexical_space;
  return type.primitive == "string" || type.primitive == "anyURI" || type.primitive.ends_with("Binary");
}

LongValue::LongValue(ValueChecker& checker, const Type& type)
    : checker_(checker), type_(type), rules_(checker.rules_of(type)) {
  if (rules_.lexical_space) state_ = checker_.matcher_.start_of(*rules_.lexical_space);
}

void LongValue::consume(std::string& text, const xml::NameScope& scope) {
  // The last item of a list may go on in the next part.
  const size_t size = type_.item_type ? text.find_last_of(kBlanks) + 1 : text.size();
  const std::string_view part = std::string_view(text).substr(0, size);

  if (!type_.item_type) add_characters(part);
  if (type_.item_type && !mismatch_) mismatch_ = checker_.check_items(type_, part, scope, length_);
  if (start_.empty()) start_ = shorten(trim(part), 100);
  text.erase(0, size);
}

void LongValue::add_characters(std::string_view part) {
  std::string value = normalise(part, type_.whitespace);
  if (type_.whitespace == schema::Whitespace::kCollapse && !part.empty()) {
    const bool is_parted = after_blank_ || is_blank(part.front());
    if (is_parted && !start_.empty() && !value.empty()) value.insert(value.begin(), ' ');
    after_blank_ = is_blank(part.back());
  }

  if (rules_.lexical_space) state_ = checker_.matcher_.after(state_, value);
  const auto is_padding = [](char c) { return c == ' ' || c == '='; };
  length_ += count_characters(value);
  if (type_.primitive == "base64Binary") length_ -= static_cast<uint64_t>(std::ranges::count_if(value, is_padding));
}

std::optional<Mismatch> LongValue::finish(std::string rest, const xml::NameScope& scope) {
  if (type_.item_type) rest += ' ';
  consume(rest, scope);
  if (mismatch_) return mismatch_;
  if (rules_.lexical_space && !checker_.matcher_.accepts(state_))
    return Mismatch{Mismatch::Cause::kLexicalSpace, &type_, start_};

  if (type_.primitive == "hexBinary") length_ /= 2;
  if (type_.primitive == "base64Binary") length_ = length_ * 3 / 4;
  return ValueChecker::check_facets(type_, rules_, start_, length_);
}

}  // namespace xsdlift::datatypes
