// Checks the attributes of an element, those of XML Schema's instance namespace among them.
#pragma once

#include "validate/value_validator.h"

namespace xsdlift::validate {

// Null if the tag has no such attribute in the xsi namespace.
const xml::AttributeView* xsi_attribute(const xml::StartTag& tag, std::string_view local);

// Its calls are about the element that is open in the state.
class AttributeChecker {
 public:
  AttributeChecker(const Schema& schema, ValueValidator& judge)
      : schema_(schema), value_validator_(judge), state_(judge.state) {}

  // The type that governs the element: the one in xsi:type, or else the declared one. Null if there is none that can.
  const Type* actual_type(const Element& declaration, const xml::StartTag& tag, const xml::NameScope& scope);
  bool check_nil(const Element& declaration, const xml::StartTag& tag);
  void check(const Type& type, const xml::StartTag& tag, const xml::NameScope& scope);

 private:
  const Type* named_type(const Element& declaration, std::string_view written, const xml::NameScope& scope);
  void check_undeclared(const Type& type, const xml::AttributeView& attribute, const xml::NameScope& scope);
  void check_wildcard_id(const Type& type, const Attribute& declaration);
  void report_unknown(const Type& type, const xml::NameView& name);
  void complete(const Type& type, const xml::NameScope& scope);

  const Schema& schema_;
  ValueValidator& value_validator_;
  ValidationState& state_;

  // Of the tag in hand.
  std::vector<bool> present_;  // By position in the type.
  bool has_wildcard_id_ = false;
};

}  // namespace xsdlift::validate
