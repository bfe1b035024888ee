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

namespace xsdlift {
namespace {

ValuePair::Side text_side(const Element& element, const Type& type) {
  const Type& declared = element.type->text_type();
  const bool is_typed = element.type->content == Type::Content::kSimple && &declared != &builtins().any_simple_type;
  return {&type.text_type(), element.preset ? &*element.preset : nullptr, is_typed ? &declared : &type.text_type()};
}

std::string shown_preset(const Preset* preset) { return preset ? "'" + shorten(preset->value, 60) + "'" : "no value"; }

}  // namespace

ValuePair text_of(const Node& node) {
  ValuePair pair{text_side(*node.own, *node.own_type), text_side(*node.other, *node.other_type)};
  pair.can_be_empty_element = model_of(*node.own, *node.own_type).can_be_empty();
  return pair;
}

ValuePair value_of(const AttributeUse& own, const AttributeUse& other) {
  return {{&own.type(), own.preset(), &own.type()}, {&other.type(), other.preset(), &other.type()}};
}

const Type& ValueRules::narrowed(const ValuePair::Side& side) {
  if (!side.preset || side.type == &builtins().blank_text) return *side.type;
  return values_.with_preset(*side.type, *side.preset, side.declared);
}

bool ValueRules::accepts_empty_element(const ValuePair::Side& side) {
  return values_.accepts(*side.type, side.preset ? values_.text_of(*side.type, *side.preset) : "");
}

ValueGap ValueRules::find_gap(const ValuePair& pair) {
  const Type& own = narrowed(pair.own);
  const Type& other = narrowed(pair.other);
  const bool is_same =
      same_simple_type(own, other) && (pair.own.declared == pair.own.type) == (pair.other.declared == pair.other.type);
  for (const Type* each : {&other, &own}) {
    const bool accepts_all = &other == &builtins().string || &other == &builtins().any_simple_type;
    if (!is_same && !accepts_all && !each->unsupported.empty()) return {{}, each->unsupported[0].reason()};
  }

  const bool treats_empty_apart = pair.can_be_empty_element && (pair.own.preset || pair.other.preset);
  ValueGap found = is_same ? ValueGap{} : find_value_gap(values_, own, other, treats_empty_apart);
  if (treats_empty_apart && accepts_empty_element(pair.own) && !accepts_empty_element(pair.other)) {
    found.texts.emplace_back();
    found.undecided.clear();
  }
  return found;
}

const ValueGap& ValueRules::gap(const ValuePair& pair) {
  const auto known = gaps_.find(pair);
  return known != gaps_.end() ? known->second : gaps_[pair] = find_gap(pair);
}

const std::string& ValueRules::dispute_over(const ValuePair& pair) {
  const auto [entry, is_new] = disputes_.try_emplace(pair);
  if (!is_new) return entry->second;

  const Type& own = narrowed(pair.own);
  const Type& other = narrowed(pair.other);
  if (pair.can_be_empty_element) entry->second = find_dispute(pair.own.preset, pair.other.preset);
  if (entry->second.empty() && !same_simple_type(own, other)) entry->second = find_dispute(values_, own, other);
  return entry->second;
}

void ValueRules::add_value(Node& node, const QName& name, const ValuePair& pair, std::optional<Risk> unusual) {
  Obligation obligation{.kind = Obligation::Kind::kValue, .subject = name, .unusual = unusual, .value = pair};
  if (gap(pair).none() && dispute_over(pair).empty()) {
    obligation.met_by = "the target type accepts every text";
  } else if (gap(pair).none()) {
    obligation.unusual = Risk::kDisputedValue;
    obligation.reason = dispute_over(pair);
  }
  context_.record(node, std::move(obligation));
}

void ValueRules::add_default(Node& node, const QName& name, const Type& type, const Preset* own, const Preset* other) {
  const auto meaning = [&](const Preset* preset) {
    if (!preset) return std::string();
    const std::string text = values_.text_of(type, *preset);
    return values_.accepts(type, text) ? values_.canonical(type, text) : "?" + text;
  };

  Obligation obligation{.kind = Obligation::Kind::kDefault, .subject = name};
  if (meaning(own) == meaning(other)) {
    obligation.met_by = "the default is the same value";
  } else {
    obligation.reason = fmt::format("a document that leaves it {} stays valid, but gets {} instead of {}",
                                    name.empty() ? "empty" : "out", shown_preset(other), shown_preset(own));
  }
  context_.record(node, std::move(obligation));
}

void ValueRules::add_text(Node& node) {
  const ValuePair pair = text_of(node);

  // Then the children are what breaks.
  const bool needs_children = !pair.can_be_empty_element;
  if (needs_children && &model_of(*node.other, *node.other_type) != &node.other_type->particle) return;
  add_value(node, {}, pair, std::nullopt);

  const bool has_preset = pair.own.preset || pair.other.preset;
  if (!has_preset || needs_children || is_undeclared(*node.other) || !accepts_empty_element(pair.own)) return;
  add_default(node, {}, *pair.own.type, pair.own.preset, pair.other.preset);
}

void ValueRules::add_attribute(Node& node, const QName& name) {
  const AttributeUse own = use_of_attribute(context_.own, *node.own_type, name);
  const AttributeUse other = use_of_attribute(context_.other, *node.other_type, name);
  if (other.is_required()) {
    context_.record(node, {Obligation::Kind::kRequired, own.is_required() ? "it was required" : nullptr, name});
  }
  if (!own.is_allowed || !context_.is_possible(own.type())) return;

  const bool is_lax = !own.declaration && node.own_type->any_attribute->process == Process::kLax;
  const std::optional<Risk> unusual = is_lax && (other.declaration || context_.other.attribute(name))
                                          ? std::optional(Risk::kNameUnderLaxWildcard)
                                          : std::nullopt;
  const ValuePair pair = value_of(own, other);
  const char* rule = other.is_allowed ? "the other type allows the attribute" : nullptr;
  context_.record(
      node, {.kind = Obligation::Kind::kAllowed, .met_by = rule, .subject = name, .unusual = unusual, .value = pair});
  if (!other.is_allowed) return;

  add_value(node, name, pair, unusual);
  if (own.is_by_wildcard || own.is_required() || !other.declaration) return;
  add_default(node, name, own.type(), own.fallback(), other.fallback());
}

void ValueRules::add_attributes(Node& node) {
  for (const QName& name : attribute_names(context_.own, *node.own_type, context_.other, *node.other_type)) {
    add_attribute(node, name);
  }
  add_extension_attribute(node);
}

// A strict wildcard is there for declarations that this schema need not import.
void ValueRules::add_extension_attribute(Node& node) {
  const std::optional<Wildcard>& own = node.own_type->any_attribute;
  const std::optional<Wildcard>& other = node.other_type->any_attribute;
  if (!own || own->process != Process::kStrict) return;
  std::vector<const Wildcard*> wildcards{&*own};
  if (other) wildcards.push_back(&*other);
  for (const std::string& ns : namespace_classes(wildcards)) {
    if (!own->admits(ns) || (other && other->admits(ns)) || !is_left_to_others(context_.own, context_.other, ns))
      continue;
    return context_.record(node, {.kind = Obligation::Kind::kAllowed,
                                  .subject = {ns, "extra"},
                                  .unusual = Risk::kUndeclaredUnderStrictWildcard,
                                  .value = value_of({}, {})});
  }
}

}  // namespace xsdlift
