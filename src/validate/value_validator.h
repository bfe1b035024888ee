// Takes one value of a document through all that concerns it: its type, its fixed value, IDs, keys, tests and the
// observer.
#pragma once

#include "datatypes/value_checker.h"
#include "validate/assertion_checker.h"
#include "validate/id_checker.h"
#include "validate/key_checker.h"
#include "validate/observer.h"
#include "validate/type_selector.h"

namespace xsdlift::validate {

// What a declaration says of a value.
struct ValueDeclaration {
  const Type& type;
  const std::optional<ValueConstraint>& value_constraint;
  const Type& type_of_value_constraint;  // Differs from `type` under xsi:type.
  const schema::Source& declaration;
  const QName& attribute;  // Empty for an element's text.
  bool is_nillable = false;
  bool is_inheritable = false;
};

struct ValueValidator {
  explicit ValueValidator(ValidationState& document)
      : state(document),
        ids(document),
        keys(document),
        assertions(document, values),
        type_selector(document, values.evaluator()) {}

  void validate(const ValueDeclaration& demand, std::string_view text, const xml::NameScope& scope);
  // For an attribute that is absent or an element that is empty.
  void apply_default(const ValueDeclaration& demand, const xml::NameScope& document);
  void report(const ValueDeclaration& demand, const datatypes::Mismatch& mismatch);

  ValidationState& state;
  datatypes::ValueChecker values;
  IdChecker ids;
  KeyChecker keys;
  AssertionChecker assertions;
  TypeSelector type_selector;
  ValidationObserver* observer = nullptr;

 private:
  void check_fixed(const ValueDeclaration& demand, std::string_view text, const xml::NameScope& scope);
  void pass_on(const ValueDeclaration& demand, std::string_view text, const xml::NameScope& scope, bool is_valid,
               bool is_default);
  void tell_observer(const ValueDeclaration& demand, std::string_view text, const xml::NameScope& scope,
                     bool is_default);
};

}  // namespace xsdlift::validate
