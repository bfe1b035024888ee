#include "derive/plan/additions.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"

namespace xsdlift::derive {
namespace {

constexpr size_t kMaxAddedDepth = 8;
constexpr size_t kMaxAddedSiblings = 100;

bool is_computed(const PendingRules& rules) { return rules.one_here(Request::Kind::kCompute) != nullptr; }

template <class Test>
bool has_leaf_with(const Particle& particle, const PendingRules& rules, const Test& test) {
  return std::ranges::any_of(particle.leaves(), [&](const Particle* leaf) {
    return leaf->element && test(rules.below(leaf->element->name.local));
  });
}

}  // namespace

std::optional<std::string> only_value(const Type& type, const std::optional<ValueConstraint>& value_constraint) {
  if (value_constraint && value_constraint->fixed) return value_constraint->value;
  const bool single = type.enumeration && type.enumeration->values.size() == 1 && type.primitive != "QName";
  return single ? std::optional(type.enumeration->values[0]) : std::nullopt;
}

std::vector<const Element*> first_required_value(const Element& element) {
  std::vector<const Element*> path{&element};
  while (path.back()->type->content != Type::Content::kSimple) {
    const Particle& content = path.back()->type->particle;
    const auto required = std::ranges::find_if(
        content.children, [](const Particle& each) { return each.element && each.occurs.min > 0; });
    if (required == content.children.end() || content.kind == Particle::Kind::kChoice || path.size() > kMaxAddedDepth)
      return {};
    path.push_back(required->element);
  }
  return path;
}

Edit computed_by(PlaceRule& rule) {
  rule.was_applied = true;
  return Computed{rule.expression.select};
}

Edit Additions::question(const schema::Member& member) {
  const std::string& name = member.name().local;
  const std::string stem = clashing_.contains(name) && !parents_.empty() ? join(parents_, ".") + "." + name : name;
  std::string field = stem;
  for (int number = 2; !in_node_.insert(field).second; ++number) {
    clashing_.insert(name);
    field = fmt::format("{}-{}", stem, number);
  }

  AskedField& asked = fields_[field];
  if (!asked.type) {
    const Type& type = member.type().text_type();
    asked.expected =
        type.enumeration ? "one of " + join_some(type.enumeration->values, 8) : "a value of " + type.label();
    asked.suggestion = member.value_constraint() ? member.value_constraint()->value : "";
    asked.type = &type;
  }
  asked.for_names.insert(outermost_);
  return Question{field, key_};
}

Edit Additions::value(const schema::Member& member, const PendingRules& rules) {
  if (PlaceRule* rule = rules.one_here(Request::Kind::kCompute)) return computed_by(*rule);
  if (PlaceRule* rule = rules.one_here(Request::Kind::kNumber)) {
    rule->was_applied = true;
    return Constant{"1"};
  }
  if (const auto known = only_value(member.type().text_type(), member.value_constraint())) return Constant{*known};
  return question(member);
}

Edit Additions::attribute(const Attribute& attribute, const std::string& parent) {
  const schema::Member member{.attribute = &attribute};
  parents_.assign(parent.empty() ? 0 : 1, parent);
  outermost_ = parent.empty() ? member.step() : parent;
  key_.clear();
  return Create{Create::Kind::kAttribute, names_.target_name(member), {value(member, {})}};
}

std::optional<Edits> Additions::make_once(const Particle& particle, const PendingRules& rules) {
  if (particle.is_leaf()) {
    if (particle.substitution_group().size() != 1) return std::nullopt;
    const Element& element = *particle.substitution_group()[0];
    const std::optional<Edit> made = make_element(element, rules.below(element.name.local));
    return made ? std::optional(Edits{*made}) : std::nullopt;
  }

  // A rule that leads into a branch has chosen it.
  if (particle.kind == Particle::Kind::kChoice && particle.children.size() != 1) {
    const auto is_chosen = [&](const Particle& each) {
      return has_leaf_with(each, rules, std::mem_fn(&PendingRules::has_begun));
    };
    const auto chosen = std::ranges::find_if(particle.children, is_chosen);
    return chosen == particle.children.end() ? std::nullopt : make_children(*chosen, rules);
  }

  Edits edits;
  for (const Particle& child : particle.children) {
    const std::optional<Edits> inner = make_children(child, rules);
    if (!inner) return std::nullopt;
    edits += *inner;
  }
  return edits;
}

std::optional<Edits> Additions::make_children(const Particle& particle, const PendingRules& rules) {
  uint64_t rounds = particle.can_be_empty() ? 0 : particle.occurs.min;
  if (rounds == 0 && has_leaf_with(particle, rules, is_computed)) rounds = 1;

  Edits edits;
  for (; rounds > 0; --rounds) {
    const std::optional<Edits> once = make_once(particle, rules);
    if (!once || edits.size() > kMaxAddedSiblings) return std::nullopt;
    edits += *once;
  }
  return edits;
}

std::optional<Edit> Additions::make_element(const Element& element, const PendingRules& rules) {
  const Type& type = *element.type;
  if (type.abstract || parents_.size() > kMaxAddedDepth) return std::nullopt;

  parents_.push_back(element.name.local);
  const std::optional<Edits> children = make_children(type.particle, rules);
  Edits content;
  for (const Attribute& each : type.attributes) {
    const schema::Member member{.attribute = &each};
    const PendingRules own = rules.below(member.step());
    if (each.required || is_computed(own) || own.one_here(Request::Kind::kNumber))
      content.emplace_back(Create{Create::Kind::kAttribute, names_.target_name(member), {value(member, own)}});
  }
  parents_.pop_back();
  if (!children) return std::nullopt;

  // Text that the type allows is never left out in silence.
  const bool has_text =
      type.content == Type::Content::kSimple || (type.content == Type::Content::kMixed && children->empty());
  if (has_text) content.push_back(value({&element}, rules));
  return Create{Create::Kind::kNewElement, names_.target_name({&element}), content += *children};
}

std::optional<Edit> Additions::element(const Element& element, const PendingRules& rules, const std::string& key) {
  parents_.clear();
  outermost_ = element.name.local;
  key_ = key;

  const AskedFields before = fields_;
  std::optional<Edit> made = make_element(element, rules);
  if (!made) fields_ = before;
  return made;
}

}  // namespace xsdlift::derive
