// Checks a text that comes in parts, without keeping it: an embedded file, or a list of a million numbers.
#pragma once

#include "datatypes/value_checker.h"

namespace xsdlift::datatypes {

// The checker must do nothing else between the first part and the end.
class LongValue {
 public:
  // False for a type whose facets or IDs need the whole value.
  static bool can_check(ValueChecker& checker, const Type& type);

  LongValue(ValueChecker& checker, const Type& type);

  // Takes from the front of `text` what it can check now.
  void consume(std::string& text, const xml::NameScope& scope);
  std::optional<Mismatch> finish(std::string rest, const xml::NameScope& scope);

 private:
  void add_characters(std::string_view part);

  ValueChecker& checker_;
  const Type& type_;
  const ValueChecker::Rules& rules_;
  PatternMatcher::State state_ = 0;
  std::string start_;  // For the message.
  bool after_blank_ = false;
  uint64_t length_ = 0;  // In items or characters; for base64, without blanks and padding.
  std::optional<Mismatch> mismatch_;
};

}  // namespace xsdlift::datatypes
