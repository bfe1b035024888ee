#include "sample/costs.h"

#include <algorithm>

#include <ranges>
#include "language/content.h"
#include "schema/builtins.h"

namespace xsdlift::sample {
namespace {

// Only a cheaper global element is put under a strict wildcard, so that element cannot need one itself.
constexpr Cost kStrictWildcardCost = 1500;
constexpr Cost kReferenceCost = 3;
// High, since real content makes the better example. But it is always on offer, or the costs would not settle.
constexpr Cost kNilCost = 200;
// What has no known meaning cannot be in a witness, so any other choice is better.
constexpr Cost kUninterpretedCost = 5000;

Cost add(Cost a, Cost b) {
  return a == kImpossible || b == kImpossible ? kImpossible : std::min(a + b, kTooLargeToBuild);
}

bool contains(const Particle& particle, const Particle* target) {
  return &particle == target ||
         std::ranges::any_of(particle.children, [&](const Particle& child) { return contains(child, target); });
}

// Declared, named in xsi:type, or in a part that the schema lacks.
bool can_have_ids(const Schema& schema) {
  const auto is_id_attribute = [](const Attribute& each) { return schema::may_hold(*each.type, schema::IdRole::kId); };
  const auto gives_id = [&](const Type& type) {
    return !type.uninterpreted.empty() || schema::may_hold(type, schema::IdRole::kId) ||
           std::ranges::any_of(type.attributes, is_id_attribute) ||
           schema::may_hold(type.text_type(), schema::IdRole::kId);
  };
  const auto can_name_id = [&](const Element& each) {
    return schema::builtin_type("ID", schema.version)->derives_from(*each.type);
  };
  const auto is_checked = [](const Wildcard& each) { return each.process_contents != schema::ProcessContents::kSkip; };
  const auto extends_any = [](const Type& each) {
    return each.base == &schema::builtins().any_type && each.derivation == schema::kExtension;
  };

  return std::ranges::any_of(schema.all_types, gives_id) || std::ranges::any_of(schema.all_types, extends_any) ||
         std::ranges::any_of(schema.all_elements, can_name_id) ||
         std::ranges::any_of(schema.all_wildcards, is_checked) ||
         std::ranges::any_of(schema.attributes, [&](const auto& each) { return is_id_attribute(each.second); });
}

}  // namespace

Costs::Costs(const Schema& schema, datatypes::SimpleTypes& values)
    : schema_(schema), values_(values), can_have_ids_(can_have_ids(schema)) {
  std::vector<const Type*> order;
  for (const Type& type : schema.all_types) {
    if (!type.is_simple()) order.push_back(&type);
  }
  for (const Type* type : order) types_[type] = kImpossible;
  // Schemas are written top-down or bottom-up, so the passes go both ways.
  for (bool changed = true; changed; std::ranges::reverse(order)) {
    changed = false;
    for (const Type* type : order) {
      const Cost cost = measure(*type);
      if (cost < std::exchange(types_[type], cost)) changed = true;
    }
  }
  cheapest_members_.clear();
  are_settled_ = true;
}

// Null for an abstract head without members.
const Element* Costs::cheapest_member(const Element& head) {
  if (head.substitution_group.size() <= 1)
    return head.substitution_group.empty() ? nullptr : head.substitution_group[0];

  const Element*& best = cheapest_members_[&head];
  if (!best || !are_settled_)
    best = std::ranges::min(head.substitution_group, {}, [&](const Element* each) { return of(*each); });
  return best;
}

Cost Costs::measure(const Type& type) {
  const Cost inside = add(of_attributes(type), type.holds_elements() ? of(type.particle) : of_value(type.text_type()));
  return add(inside, type.uninterpreted.empty() ? 0 : kUninterpretedCost);
}

Cost Costs::of_attributes(const Type& type) {
  Cost cost = 0;
  for (const Attribute& each : type.attributes) {
    if (each.required) cost = add(cost, add(1, of_value(*each.type)));
  }
  return cost;
}

Cost Costs::of_value(const Type& type) {
  const auto [entry, is_new] = simple_types_.try_emplace(&type);
  if (!is_new) return entry->second;
  if (!type.uninterpreted.empty()) return entry->second = kUninterpretedCost;
  const bool needs_id = schema::id_role_of(type) == schema::IdRole::kReference && !values_.accepts(type, "");
  if (needs_id && !can_have_ids_) return entry->second = kImpossible;
  if (values_.example(type)) return entry->second = needs_id ? kReferenceCost : 0;
  return entry->second = values_.is_empty(type) ? kImpossible : kTooLargeToBuild;
}

Cost Costs::of(const Type& type) {
  if (type.is_simple()) return of_value(type);
  const auto found = types_.find(&type);
  return found == types_.end() ? 0 : found->second;
}

Costs::Form Costs::cheapest_form(const Element& element) {
  Form best{element.type, false, kImpossible};
  for (const schema::TypeAlternative& each : element.alternatives)
    best.cost = std::min(best.cost, of(*each.declaration));
  if (!element.alternatives.empty()) return best;
  const auto consider = [&](const Type& type, Cost extra) {
    if (const Cost cost = add(of(type), extra); cost < best.cost) best = {&type, false, cost};
    if (!element.nillable || schema::is_undeclared(element) ||
        (element.value_constraint && element.value_constraint->fixed))
      return;
    if (const Cost cost = add(of_attributes(type), extra + kNilCost); cost < best.cost) best = {&type, true, cost};
  };
  if (element.abstract) return best;
  if (!element.type->abstract) consider(*element.type, element.uninterpreted.empty() ? 1 : kUninterpretedCost);
  if (best.cost < kTooLargeToBuild) return best;
  for (const Type* type : schema::nameable_types(element)) consider(*type, 2);
  // xsi:type can name a member of a union, whose facets then do not apply.
  if (!element.type->member_types.empty()) best.cost = std::min(best.cost, kTooLargeToBuild);
  return best;
}

Cost Costs::of(const Particle& particle) {
  if (particle.occurs.min == 0) return 0;
  const Cost one = of_one(particle);
  return one == kImpossible ? one : std::min(schema::saturating_multiply(one, particle.occurs.min), kTooLargeToBuild);
}

Cost Costs::of_one(const Particle& particle) {
  if (const Wildcard* wildcard = particle.wildcard) {
    if (!wildcard->negated && wildcard->namespaces.empty()) return kImpossible;
    return wildcard->process_contents == schema::ProcessContents::kStrict ? kStrictWildcardCost : 2;
  }
  const bool chooses = particle.element || particle.kind == Particle::Kind::kChoice;
  Cost cost = chooses ? kImpossible : 0;
  if (const Element* member = particle.element ? cheapest_member(*particle.element) : nullptr) cost = of(*member);
  for (const Particle& child : particle.children) cost = chooses ? std::min(cost, of(child)) : add(cost, of(child));
  return cost;
}

Child Costs::cheapest_child(const Particle& leaf) {
  if (leaf.element) {
    const Element* best = cheapest_member(*leaf.element);
    return {best->name, best};
  }
  const auto known = wildcard_children_.find(leaf.wildcard);
  if (known != wildcard_children_.end()) return known->second;
  return wildcard_children_[leaf.wildcard] = wildcard_child(*leaf.wildcard);
}

Child Costs::wildcard_child(const Wildcard& wildcard) {
  const bool strict = wildcard.process_contents == schema::ProcessContents::kStrict;
  const Element* best = nullptr;
  for (const Element* global : strict ? schema_.elements_in_order : std::vector<const Element*>{}) {
    if (wildcard.admits(global->name) && !wildcard.locally_declared_type(global->name) &&
        of(*global) < (best ? of(*best) : kStrictWildcardCost))
      best = global;
  }
  if (best) return {best->name, best};
  const std::vector<std::string> classes = language::namespace_classes({&wildcard});
  const std::string& ns =
      *std::ranges::find_if(classes, [&](const std::string& each) { return wildcard.admits(each); });
  return {
      language::undeclared_name(ns, [&](const QName& name) { return schema_.element(name) || !wildcard.admits(name); }),
      wildcard.process_contents == schema::ProcessContents::kSkip ? &schema::builtins().skipped_element
                                                                  : &schema::builtins().undeclared_element,
      strict};
}

std::optional<Costs::Route> Costs::route(const Particle& content, const Particle* target, uint64_t count) {
  Route found;
  return follow(content, target, count, found) ? std::optional(std::move(found)) : std::nullopt;
}

// `target` is null unless it lies in `particle`.
bool Costs::follow(const Particle& particle, const Particle* target, uint64_t count, Route& route) {
  const bool arrived = &particle == target;
  const uint64_t rounds = std::max(particle.occurs.min, arrived ? count : target ? 1 : 0);
  if (arrived) route.position = route.leaves.size();
  for (uint64_t round = 0; round < rounds; ++round) {
    const size_t before = route.leaves.size();
    if (!follow_once(particle, round == 0 && !arrived ? target : nullptr, count, route)) return false;
    if (route.leaves.size() > language::kMaxWordLength) return false;
    if (route.leaves.size() == before && round > 0) break;
  }
  return true;
}

bool Costs::follow_once(const Particle& particle, const Particle* target, uint64_t count, Route& route) {
  if (particle.is_leaf()) {
    route.leaves.push_back(&particle);
    return of_one(particle) != kImpossible;
  }
  const auto holds_target = [&](const Particle& child) { return target && contains(child, target); };
  if (particle.kind != Particle::Kind::kChoice) {
    return std::ranges::all_of(particle.children, [&](const Particle& child) {
      return follow(child, holds_target(child) ? target : nullptr, count, route);
    });
  }
  const auto branch =
      target ? std::ranges::find_if(particle.children, holds_target)
             : std::ranges::min_element(particle.children, {}, [&](const Particle& each) { return of(each); });
  return branch != particle.children.end() && follow(*branch, target, count, route);
}

}  // namespace xsdlift::sample
