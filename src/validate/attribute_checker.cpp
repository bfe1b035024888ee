#include "validate/attribute_checker.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "language/element_item.h"
#include "schema/attribute_use.h"
#include "validate/child_messages.h"
#include "validate/value_messages.h"

namespace xsdlift::validate {
namespace {

ValueDeclaration demand_of(const Attribute& declaration) {
  return {*declaration.type,      declaration.value_constraint,
          *declaration.type,      declaration.source,
          declaration.name,       false,
          declaration.inheritable};
}

std::vector<QName> names_of_nameable_types(const Element& declaration) {
  std::vector<QName> names;
  for (const Type* each : schema::nameable_types(declaration)) names.push_back(each->name);
  return names;
}

Fault abstract_type(const Element& declaration, const Type& type) {
  if (schema::is_error_type(type))
    return {Fault::Kind::kElement, "cvc-type.3.1.3",
            "the element is not allowed with these attributes, which give it the type xs:error", declaration.source};
  std::vector<std::string> names;
  for (const QName& each : names_of_nameable_types(declaration)) names.push_back("'" + each.local + "'");

  const std::string advice = names.empty() ? "" : "; name " + join_choices(names, 10) + " in xsi:type";
  return {Fault::Kind::kElement, "cvc-type.2", fmt::format("the type '{}' is abstract{}", type.label(), advice),
          type.source};
}

}  // namespace

const xml::AttributeView* xsi_attribute(const xml::StartTag& tag, std::string_view local) {
  const auto found = std::ranges::find_if(tag.attributes, [&](const xml::AttributeView& each) {
    return each.name.local == local && each.name.ns == xml::kXsiNamespace;
  });
  return found == tag.attributes.end() ? nullptr : &*found;
}

const Type* AttributeChecker::actual_type(const Element& declaration, const xml::StartTag& tag,
                                          const xml::NameScope& scope) {
  const xml::AttributeView* written = xsi_attribute(tag, "type");
  const Type* type = written ? named_type(declaration, written->value, scope) : declaration.type;
  if (!type || !type->abstract) return type;

  state_.report(abstract_type(declaration, *type));
  return nullptr;
}

const Type* AttributeChecker::named_type(const Element& declaration, std::string_view written,
                                         const xml::NameScope& scope) {
  const Attribute& attribute = *schema::xsi_declaration({xml::kXsiNamespace, "type"});
  if (const auto mismatch = value_validator_.values.check(*attribute.type, written, scope)) {
    value_validator_.report(demand_of(attribute), *mismatch);
    return nullptr;
  }

  const QName name = QName::from_expanded(value_validator_.values.with_names_expanded(*attribute.type, written, scope));
  const Type* type = schema_.type(name);
  const Type& declared = *declaration.type;
  if (type && type->derives_from(declared, declaration.blocked | declared.blocked)) return type;

  std::string message = fmt::format("the schema has no type '{}'{}", name.expanded(),
                                    suggestion_for(name, names_of_nameable_types(declaration)));
  if (type) {
    const char* cause = type->derives_from(declared) ? "derives in a way that is blocked from" : "does not derive from";
    message = fmt::format("the type '{}' {} {}", type->label(), cause, declared.label());
  }
  state_.report(
      {Fault::Kind::kAttribute, type ? "cvc-elt.4.3" : "cvc-elt.4.2", message, declaration.source, attribute.name});
  return nullptr;
}

bool AttributeChecker::check_nil(const Element& declaration, const xml::StartTag& tag) {
  const xml::AttributeView* nil = xsi_attribute(tag, "nil");
  if (!nil || schema::is_undeclared(declaration)) return false;

  const bool is_true = trim(nil->value) == "true" || trim(nil->value) == "1";
  if (!declaration.nillable) {
    state_.report({Fault::Kind::kAttribute, "cvc-elt.3.1", "the element is not nillable", declaration.source,
                   language::xsi("nil")});
  } else if (is_true && declaration.value_constraint && declaration.value_constraint->fixed) {
    state_.report(
        {Fault::Kind::kElement, "cvc-elt.3.2.2", "an element with a fixed value cannot be nil", declaration.source});
  }
  return is_true;
}

void AttributeChecker::check(const Type& type, const xml::StartTag& tag, const xml::NameScope& scope) {
  if (tag.attributes.empty() && type.attributes.empty()) return;
  present_.assign(type.attributes.size(), false);
  has_wildcard_id_ = false;

  for (const xml::AttributeView& attribute : tag.attributes) {
    const auto declared =
        std::ranges::find_if(type.attributes, [&](const Attribute& each) { return attribute.name.is(each.name); });
    if (declared == type.attributes.end()) {
      check_undeclared(type, attribute, scope);
      continue;
    }
    present_[static_cast<size_t>(declared - type.attributes.begin())] = true;
    value_validator_.validate(demand_of(*declared), attribute.value, scope);
  }
  complete(type, scope);
}

void AttributeChecker::check_undeclared(const Type& type, const xml::AttributeView& attribute,
                                        const xml::NameScope& scope) {
  if (const Attribute* own = schema::xsi_declaration(attribute.name)) {
    return value_validator_.validate(demand_of(*own), attribute.value, scope);
  }

  const QName name = attribute.name.owned();
  if (!type.any_attribute || !type.any_attribute->admits(name)) return report_unknown(type, attribute.name);

  const schema::ProcessContents process = type.any_attribute->process_contents;
  if (const Attribute* global = process == schema::ProcessContents::kSkip ? nullptr : schema_.attribute(name)) {
    if (!schema_.is_11() && schema::is_id_attribute(*global)) check_wildcard_id(type, *global);
    return value_validator_.validate(demand_of(*global), attribute.value, scope);
  }

  if (process == schema::ProcessContents::kStrict) {
    state_.report(
        {Fault::Kind::kAttribute, "cvc-complex-type.3.2.2",
         fmt::format("the schema does not declare '{}', and the wildcard that takes it is strict", name.expanded()),
         type.any_attribute->source, name});
  }
  value_validator_.keys.add_attribute(attribute.name, {FieldValue::Kind::kUntyped});
}

void AttributeChecker::check_wildcard_id(const Type& type, const Attribute& declaration) {
  const bool is_second = std::exchange(has_wildcard_id_, true);
  if (!is_second && std::ranges::none_of(type.attributes, schema::is_id_attribute)) return;
  state_.report({Fault::Kind::kAttribute, is_second ? "cvc-complex-type.5.1" : "cvc-complex-type.5.2",
                 "a wildcard may not give the element a second attribute of the type xs:ID", type.any_attribute->source,
                 declaration.name});
}

void AttributeChecker::report_unknown(const Type& type, const xml::NameView& name) {
  std::vector<QName> names;
  std::vector<std::string> shown;
  for (const Attribute& each : type.attributes) {
    names.push_back(each.name);
    shown.push_back("'" + each.name.display() + "'");
  }

  // A misspelt attribute is one fault, and the one that it stands for is not missing too.
  const QName given = name.owned();
  std::string hint = suggestion_for(given, names);
  for (size_t at = 0; at < names.size() && !hint.empty(); ++at) {
    if (suggestion_for(given, {names[at]}) == hint && !state_.lists_every_fault()) present_[at] = true;
  }

  if (hint.empty()) hint = shown.empty() ? "" : "; expected is " + join_choices(shown, 10);
  state_.report({Fault::Kind::kAttribute, type.is_simple() ? "cvc-type.3.1.1" : "cvc-complex-type.3.2",
                 fmt::format("the attribute '{}' is not allowed{}", given.display(), hint), type.source, given});
}

void AttributeChecker::complete(const Type& type, const xml::NameScope& scope) {
  for (size_t at = 0; at < type.attributes.size(); ++at) {
    const Attribute& each = type.attributes[at];
    if (present_[at]) continue;

    if (each.required) {
      state_.report({Fault::Kind::kAttribute, "cvc-complex-type.4",
                     fmt::format("the attribute '{}' is missing", each.name.display()), each.source, each.name});
      if (value_validator_.keys.wants_attribute({each.name.ns, each.name.local})) state_.note_unread_part();
    } else if (each.value_constraint && each.name.ns != xml::kXsiNamespace) {
      value_validator_.apply_default(demand_of(each), scope);
    }
  }
}

}  // namespace xsdlift::validate
