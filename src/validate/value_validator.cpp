#include "validate/value_validator.h"

#include <fmt/format.h>

#include "base/text.h"
#include "validate/value_messages.h"

namespace xsdlift::validate {
namespace {

Fault::Kind kind_of_fault(const ValueDeclaration& demand) {
  return demand.attribute.empty() ? Fault::Kind::kText : Fault::Kind::kAttribute;
}

}  // namespace

void ValueValidator::report(const ValueDeclaration& demand, const datatypes::Mismatch& mismatch) {
  Fault fault = value_fault(kind_of_fault(demand), mismatch, demand.declaration);
  fault.attribute = demand.attribute;
  state.report(std::move(fault));
}

void ValueValidator::validate(const ValueDeclaration& demand, std::string_view text, const xml::NameScope& scope) {
  state.check_meaning(demand.type.uninterpreted);
  const std::optional<datatypes::Mismatch> mismatch = values.check(demand.type, text, scope);
  if (mismatch) report(demand, *mismatch);
  if (!mismatch && demand.value_constraint && demand.value_constraint->fixed) check_fixed(demand, text, scope);
  pass_on(demand, text, scope, !mismatch, false);
}

void ValueValidator::check_fixed(const ValueDeclaration& demand, std::string_view text, const xml::NameScope& scope) {
  const ValueConstraint& fixed = *demand.value_constraint;
  const datatypes::ModelScope own_scope(&fixed.prefixes);
  const bool is_readable = values.accepts(demand.type_of_value_constraint, fixed.value, own_scope);
  if (is_readable && values.canonical(demand.type, text, scope) ==
                         values.canonical(demand.type_of_value_constraint, fixed.value, own_scope)) {
    return;
  }

  state.report({kind_of_fault(demand), demand.attribute.empty() ? "cvc-elt.5.2.2" : "cvc-au",
                fmt::format("{} is not the fixed value {}", quoted_value(text), quoted_value(fixed.value)),
                demand.declaration, demand.attribute});
}

void ValueValidator::apply_default(const ValueDeclaration& demand, const xml::NameScope& document) {
  if (state.is_11() && demand.type.may_hold_entities()) {
    if (const auto mismatch = values.check(demand.type, demand.value_constraint->value, document))
      report(demand, *mismatch);
  }

  // A name in it is read in the schema. An entity, though, must be declared in the document.
  const datatypes::ModelScope scope(&demand.value_constraint->prefixes);
  std::optional<datatypes::Mismatch> mismatch = values.check(demand.type, demand.value_constraint->value, scope);
  if (mismatch && mismatch->cause == datatypes::Mismatch::Cause::kEntity) mismatch.reset();

  // A bad default of an attribute is a fault of the schema alone.
  if (mismatch && demand.attribute.empty()) report(demand, *mismatch);
  pass_on(demand, demand.value_constraint->value, scope, !mismatch, true);
}

void ValueValidator::pass_on(const ValueDeclaration& demand, std::string_view text, const xml::NameScope& scope,
                             bool is_valid, bool is_default) {
  if (is_valid && values.may_hold_ids(demand.type)) {
    values.visit_ids(demand.type, text, scope, [&](schema::IdRole identity, std::string_view value) {
      ids.add(identity, value, demand.attribute, demand.declaration);
    });
  }

  const xml::NameView name{demand.attribute.ns, demand.attribute.local};
  const bool is_content = demand.attribute.empty();
  if (assertions.is_recording()) assertions.set_value(demand.attribute, is_valid ? &demand.type : nullptr, text, scope);
  if (demand.is_inheritable) type_selector.add_inheritable(demand.attribute, text);
  if (observer) tell_observer(demand, text, scope, is_default);
  if (is_content ? !keys.wants_content() : !keys.wants_attribute(name)) return;

  // A wrong value still equals itself, so that a reference to it is no second fault.
  std::string canonical = is_valid ? values.canonical(demand.type, text, scope) : "? " + collapse(text);
  // In XSD 1.1, a list of one item equals that item.
  if (state.is_11() && canonical.find('\n') == canonical.size() - 1 && !canonical.empty() &&
      demand.type.primitive.empty())
    canonical.pop_back();
  if (schema::is_untyped(demand.type)) canonical.insert(0, "untyped ");
  const std::string shown = quoted_value(is_valid ? values.normalised(demand.type, text, scope) : text);
  const FieldValue field{FieldValue::Kind::kValue, canonical, shown, demand.is_nillable};
  if (is_content) {
    keys.add_content(field);
  } else {
    keys.add_attribute(name, field);
  }
}

void ValueValidator::tell_observer(const ValueDeclaration& demand, std::string_view text, const xml::NameScope& scope,
                                   bool is_default) {
  std::string expanded;
  if (is_default) text = expanded = values.with_names_expanded(demand.type, text, scope);
  const TypedValue value{&demand.type, text, is_default};
  if (demand.attribute.empty()) {
    observer->content(state.number(), value);
  } else {
    observer->attribute(state.number(), demand.attribute, value);
  }
}

}  // namespace xsdlift::validate
