// An attribute is valid if it is allowed and its text is accepted, and none that is required may be missing. Names that
// neither schema declares differ only by their namespace, so one of each class stands for all.
//
// An element's text is a matter of its own only where the element is not nil. Text between children counts as a simple
// type too: any text if the content is mixed, and white space if not.
#include "prove/value_rules.h"

#include <fmt/format.h>

#include "base/text.h"
#include "prove/disputes.h"
#include "prove/equality.h"

namespace xsdlift::prove {
namespace {

ValuePair::Side text_side(const Element& element, const Type& type) {
  const Type& declared = element.type->text_type();
  const bool is_typed =
      element.type->content == Type::Content::kSimple && &declared != &schema::builtins().any_simple_type;
  return {&type.text_type(), element.value_constraint ? &*element.value_constraint : nullptr,
          is_typed ? &declared : &type.text_type()};
}

std::string shown_default(const ValueConstraint* value_constraint) {
  return value_constraint ? "'" + shorten(value_constraint->value, 60) + "'" : "no value";
}

}  // namespace

ValuePair text_of(const Node& node) {
  ValuePair pair{text_side(*node.source, *node.source_type), text_side(*node.target, *node.target_type)};
  pair.can_be_empty_element = model_of(*node.source, *node.source_type).can_be_empty();
  return pair;
}

ValuePair value_of(const AttributeUse& source, const AttributeUse& target) {
  return {{&source.type(), source.value_constraint(), &source.type()},
          {&target.type(), target.value_constraint(), &target.type()}};
}

const Type& ValueRules::with_fixed_value(const ValuePair::Side& side) {
  if (!side.value_constraint || side.type == &schema::builtins().blank_text) return *side.type;
  return values_.with_value_constraint(*side.type, *side.value_constraint, side.declared);
}

bool ValueRules::accepts_empty_element(const ValuePair::Side& side) {
  return values_.accepts(*side.type, side.value_constraint ? values_.text_of(*side.type, *side.value_constraint) : "");
}

datatypes::RefusedTexts ValueRules::find_refused(const ValuePair& pair) {
  const Type& source = with_fixed_value(pair.source);
  const Type& target = with_fixed_value(pair.target);
  const bool is_same = same_simple_type(source, target) &&
                       (pair.source.declared == pair.source.type) == (pair.target.declared == pair.target.type);
  for (const Type* each : {&target, &source}) {
    const bool accepts_all = &target == &schema::builtins().string || &target == &schema::builtins().any_simple_type;
    if (!is_same && !accepts_all && !each->uninterpreted.empty()) return {{}, each->uninterpreted[0].reason()};
  }

  const bool treats_empty_apart =
      pair.can_be_empty_element && (pair.source.value_constraint || pair.target.value_constraint);
  datatypes::RefusedTexts found =
      is_same ? datatypes::RefusedTexts{} : datatypes::find_refused_texts(values_, source, target, treats_empty_apart);
  if (treats_empty_apart && accepts_empty_element(pair.source) && !accepts_empty_element(pair.target)) {
    found.texts.emplace_back();
    found.undecided.clear();
  }
  return found;
}

const datatypes::RefusedTexts& ValueRules::refused_texts(const ValuePair& pair) {
  const auto known = refused_.find(pair);
  return known != refused_.end() ? known->second : refused_[pair] = find_refused(pair);
}

const std::string& ValueRules::dispute_over(const ValuePair& pair) {
  const auto [entry, is_new] = disputes_.try_emplace(pair);
  // The validators that differ from us do not read XSD 1.1.
  if (!is_new || context_.source.is_11()) return entry->second;

  const Type& source = with_fixed_value(pair.source);
  const Type& target = with_fixed_value(pair.target);
  if (pair.can_be_empty_element)
    entry->second = find_dispute(pair.source.value_constraint, pair.target.value_constraint);
  if (entry->second.empty() && !same_simple_type(source, target)) entry->second = find_dispute(values_, source, target);
  return entry->second;
}

void ValueRules::add_value(Node& node, const QName& name, const ValuePair& pair, std::optional<Risk> risk) {
  Obligation obligation{.kind = Obligation::Kind::kValue, .subject = name, .risk = risk, .value = pair};
  if (refused_texts(pair).none() && dispute_over(pair).empty()) {
    obligation.met_by = "the target type accepts every text";
  } else if (refused_texts(pair).none()) {
    obligation.risk = Risk::kDisputedValue;
    obligation.reason = dispute_over(pair);
  }
  context_.record(node, std::move(obligation));
}

void ValueRules::add_default(Node& node, const QName& name, const Type& type, const ValueConstraint* source,
                             const ValueConstraint* target) {
  const auto meaning = [&](const ValueConstraint* value_constraint) {
    if (!value_constraint) return std::string();
    const std::string text = values_.text_of(type, *value_constraint);
    return values_.accepts(type, text) ? values_.canonical(type, text) : "?" + text;
  };

  Obligation obligation{.kind = Obligation::Kind::kDefault, .subject = name};
  if (meaning(source) == meaning(target)) {
    obligation.met_by = "the default is the same value";
  } else {
    obligation.reason = fmt::format("a document that leaves it {} stays valid, but gets {} instead of {}",
                                    name.empty() ? "empty" : "out", shown_default(target), shown_default(source));
  }
  context_.record(node, std::move(obligation));
}

void ValueRules::add_text(Node& node) {
  const ValuePair pair = text_of(node);

  // Then the children are what breaks.
  const bool needs_children = !pair.can_be_empty_element;
  if (needs_children && &model_of(*node.target, *node.target_type) != &node.target_type->particle) return;
  add_value(node, {}, pair, std::nullopt);

  const bool has_value_constraint = pair.source.value_constraint || pair.target.value_constraint;
  if (!has_value_constraint || needs_children || schema::is_undeclared(*node.target) ||
      !accepts_empty_element(pair.source))
    return;
  add_default(node, {}, *pair.source.type, pair.source.value_constraint, pair.target.value_constraint);
}

void ValueRules::add_attribute(Node& node, const QName& name) {
  const AttributeUse source = use_of_attribute(context_.source, *node.source_type, name);
  const AttributeUse target = use_of_attribute(context_.target, *node.target_type, name);
  if (target.is_required()) {
    context_.record(node, {Obligation::Kind::kRequired, source.is_required() ? "it was required" : nullptr, name});
  }
  if (!source.is_allowed || !context_.is_possible(source.type())) return;

  const bool is_lax =
      !source.declaration && node.source_type->any_attribute->process_contents == schema::ProcessContents::kLax;
  const std::optional<Risk> risk = is_lax && (target.declaration || context_.target.attribute(name))
                                       ? std::optional(Risk::kNameUnderLaxWildcard)
                                       : std::nullopt;
  const ValuePair pair = value_of(source, target);
  const char* rule = target.is_allowed ? "the target type allows the attribute" : nullptr;
  context_.record(node,
                  {.kind = Obligation::Kind::kAllowed, .met_by = rule, .subject = name, .risk = risk, .value = pair});
  if (!target.is_allowed) return;

  add_value(node, name, pair, risk);
  if (source.is_by_wildcard || source.is_required() || !target.declaration) return;
  add_default(node, name, source.type(), source.default_value(), target.default_value());
}

void ValueRules::add_attributes(Node& node) {
  for (const QName& name : attribute_names(context_.source, *node.source_type, context_.target, *node.target_type)) {
    add_attribute(node, name);
  }
  add_extension_attribute(node);
}

// A strict wildcard is there for declarations that this schema need not import.
void ValueRules::add_extension_attribute(Node& node) {
  const std::optional<Wildcard>& source = node.source_type->any_attribute;
  const std::optional<Wildcard>& target = node.target_type->any_attribute;
  if (!source || source->process_contents != schema::ProcessContents::kStrict) return;
  std::vector<const Wildcard*> wildcards{&*source};
  if (target) wildcards.push_back(&*target);
  for (const std::string& ns : language::namespace_classes(wildcards)) {
    if (!source->admits(ns) || (target && target->admits(ns)) ||
        !is_left_to_others(context_.source, context_.target, ns))
      continue;
    return context_.record(node, {.kind = Obligation::Kind::kAllowed,
                                  .subject = {ns, "extra"},
                                  .risk = Risk::kUndeclaredUnderStrictWildcard,
                                  .value = value_of({}, {})});
  }
}

}  // namespace xsdlift::prove
