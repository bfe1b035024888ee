// Checks the attributes of an element, those of XML Schema's instance namespace among them.
#pragma once

#include "validate/value_judge.h"

namespace xsdlift {

// Null if the tag has no such attribute in the xsi namespace.
const AttributeView* xsi_attribute(const StartTag& tag, std::string_view local);

// Its calls are about the element that is open in the state.
class AttributeChecker {
 public:
  AttributeChecker(const Schema& schema, ValueJudge& judge)
      : schema_(schema), judge_(judge), progress_(judge.progress) {}

  // The type that governs the element: the one in xsi:type, or else the declared one. Null if there is none that can.
  const Type* actual_type(const Element& declaration, const StartTag& tag, const NameScope& scope);
  bool is_nil(const Element& declaration, const StartTag& tag);
  void check(const Type& type, const StartTag& tag, const NameScope& scope);

 private:
  const Type* named_type(const Element& declaration, std::string_view written, const NameScope& scope);
  void check_undeclared(const Type& type, const AttributeView& attribute, const NameScope& scope);
  void check_wild_id(const Type& type, const Attribute& declaration);
  void report_unknown(const Type& type, const NameView& name);
  void complete(const Type& type);

  const Schema& schema_;
  ValueJudge& judge_;
  Progress& progress_;

  // Of the tag in hand.
  std::vector<bool> present_;  // By position in the type.
  bool has_wild_id_ = false;
};

}  // namespace xsdlift
