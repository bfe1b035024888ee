// cvc-identity-constraint asks four things of the elements that a selector picks. Each follows either from the
// structure of source documents, or from a premise: a constraint of the source, which those documents are known to
// meet.
//
//   Form        A field finds at most one node, which is simple. The counts show that, or the premise has that field.
//   Presence    For a key, every field has a value. The counts show that, or the premise is a key with that field,
//               and no value vanishes.
//   Uniqueness  Only elements that can have all their fields count. There is at most one; or a field is an ID; or the
//               premise picks them all and has no other fields, no value appears, and different values stay different.
//   Reference   For a keyref, the premise is a keyref that picks them all with the same fields, and no value appears.
//               Each entry of its key is an entry of the target's key, and equal values stay equal.
//
// So xs:unique on line/@sku may become xs:key if @sku is required: the counts give presence, and the premise
// uniqueness.
//
// Entries that two child elements hand up cancel each other (3.11.5). So a key that can start at several elements must
// pick the same elements on both sides, and find the same values.
#include "prove/constraint_rules.h"

#include <algorithm>

namespace xsdlift {
namespace {

using Start = SelectorWalk::Start;

bool is_key(const Constraint* constraint) { return constraint && constraint->kind == Constraint::Kind::kKey; }

// Whether each field of `a` is one of `b`, and is matched with the same field of the key.
bool matches_fields_within(const Constraint& a, const Constraint& b) {
  for (size_t at = 0; at < a.fields.size(); ++at) {
    bool is_found = false;
    for (size_t in_b = 0; in_b < b.fields.size(); ++in_b) {
      is_found = is_found || (same_paths(a.fields[at], b.fields[in_b]) &&
                              same_paths(a.refers_to->fields[at], b.refers_to->fields[in_b]));
    }
    if (!is_found) return false;
  }
  return true;
}

bool is_usable_keyref(const Constraint* constraint) {
  return constraint && constraint->refers_to && constraint->refers_to->fields.size() == constraint->fields.size();
}

}  // namespace

bool has_field(const Constraint& constraint, const NodePaths& paths) {
  return std::ranges::any_of(constraint.fields, [&](const NodePaths& each) { return same_paths(each, paths); });
}

const FieldFindings& FieldCache::of(const Position& target, const NodePaths& paths, bool is_usual_only) {
  auto& known = fields_[{target.element, is_usual_only}];
  const auto found = std::ranges::find_if(known, [&](const auto& each) { return *each.first == paths; });
  if (found != known.end()) return found->second;

  // The ancestors of the position do not outlast this call.
  const Position start{.name = target.name, .element = target.element};
  FieldFindings& field = known.emplace_back(&paths, find_field(context_, start, paths, is_usual_only)).second;
  for (FieldNode& node : field.nodes) node.position.parent = nullptr;
  field.walk.reset();
  return field;
}

ConstraintRules::ConstraintRules(ProofContext& context, FieldCache& fields, FieldValues& values, const Node& documents,
                                 const Position& scope, const Constraint& constraint, bool is_usual_only)
    : context_(context),
      fields_(fields),
      values_(values),
      documents_(documents),
      scope_(scope),
      constraint_(constraint),
      is_usual_only_(is_usual_only) {}

std::vector<Obstacle> ConstraintRules::obstacles(const Constraint* premise) {
  obstacles_.clear();
  const SelectorWalk selection(context_, documents_, scope_, {premise, Start::kAtFirstHolder}, {&constraint_},
                               is_usual_only_);
  premise_ = premise;
  if (selection.reaches_defect() && !(premise && premise->same_as(constraint_))) object_to(scope_);

  std::vector<const Target*> complete;
  for (const Target& target : selection.targets()) {
    if (!target.is_other) continue;
    for (const NodePaths& paths : constraint_.fields) {
      check_form(target, paths);
      if (is_key(&constraint_)) check_presence(target, paths);
    }
    if (can_be_complete(target, constraint_)) complete.push_back(&target);
  }

  if (complete.empty()) return obstacles_;
  if (constraint_.kind == Constraint::Kind::kKeyref) {
    check_references(complete);
  } else {
    check_uniqueness(selection, complete);
  }
  return obstacles_;
}

std::vector<Obstacle> ConstraintRules::untyped_references(const Constraint* premise) {
  obstacles_.clear();
  const SelectorWalk selection(context_, documents_, scope_, {premise}, {&constraint_}, is_usual_only_);
  for (const Target& target : selection.targets()) {
    const auto finds_nothing = [&](const NodePaths& paths) { return field(target, paths).nodes.empty(); };
    if (!target.is_other || std::ranges::any_of(constraint_.fields, finds_nothing)) continue;

    for (const NodePaths& paths : constraint_.fields) {
      for (const FieldNode& node : field(target, paths).nodes) {
        const bool was_untyped = target.is_own && node.own.is_seen && !node.own.is_typed;
        if (node.can_be_written && node.other.is_seen && !node.other.is_typed && !was_untyped) object_to(node);
      }
    }
  }
  return obstacles_;
}

bool ConstraintRules::can_be_complete(const Target& target, const Constraint& constraint) {
  return std::ranges::all_of(constraint.fields,
                             [&](const NodePaths& paths) { return field(target, paths).can_have_value(); });
}

ConstraintRules::Nodes ConstraintRules::nodes_of(const std::vector<const Target*>& targets, const NodePaths& paths) {
  Nodes nodes;
  for (const Target* target : targets) {
    for (const FieldNode& node : field(*target, paths).nodes) nodes.push_back(&node);
  }
  return nodes;
}

bool ConstraintRules::is_vouched_for(const Target& target, const NodePaths& paths) const {
  return target.is_own && has_field(*premise_, paths);
}

void ConstraintRules::check_form(const Target& target, const NodePaths& paths) {
  const FieldFindings& found = field(target, paths);
  const bool is_vouched = is_vouched_for(target, paths);
  if ((found.most > 1 || found.reaches_defect) && !is_vouched) object_to(target.position);

  for (const FieldNode& node : found.nodes) {
    if (!node.other.is_seen) continue;
    const bool was_seen = is_vouched && node.own.is_seen;
    const bool is_excluded = was_seen && !node.own.type;
    const bool is_nillable_anew =
        is_key(&constraint_) && node.other.is_nillable && !(was_seen && is_key(premise_) && node.own.is_nillable);
    const bool is_one_more = found.most > 1 && node.can_appear();
    if (!is_excluded && (!node.other.type || is_nillable_anew || is_one_more)) object_to(node);
  }
}

void ConstraintRules::check_presence(const Target& target, const NodePaths& paths) {
  const FieldFindings& found = field(target, paths);
  if (found.least > 0) return;
  if (!is_key(premise_) || !is_vouched_for(target, paths)) return object_to(target.position);

  for (const FieldNode& node : found.nodes) {
    if (node.can_vanish()) object_to(node);
  }
}

bool ConstraintRules::is_unique_by_id(const std::vector<const Target*>& complete, const NodePaths& paths) {
  // Otherwise two selected elements could find the same node.
  if (paths.size() > 1 || paths[0].any_depth) return false;

  const Nodes nodes = nodes_of(complete, paths);
  return std::ranges::all_of(nodes, [&](const FieldNode* node) {
    const Type* type = node->own.type;
    const bool is_id = type && !type->item && identity_of(*type) == Identity::kId;
    const auto stays_different = [&](const FieldNode* each) { return values_.stay_different(*node, *each); };
    return is_id && !node->can_appear() && std::ranges::all_of(nodes, stays_different);
  });
}

void ConstraintRules::check_covered(const std::vector<const Target*>& complete) {
  for (const Target* target : complete) {
    if (!target->is_own) object_to(target->position);
  }
  for (const NodePaths& paths : premise_ ? premise_->fields : std::vector<NodePaths>{}) {
    const NodePaths& same =
        *std::ranges::find_if(constraint_.fields, [&](const NodePaths& each) { return same_paths(each, paths); });
    for (const FieldNode* node : nodes_of(complete, same)) {
      if (node->can_appear()) object_to(*node);
    }
  }
}

void ConstraintRules::check_uniqueness(const SelectorWalk& selection, const std::vector<const Target*>& complete) {
  const auto is_complete = [&](const Target& each) { return each.is_other && can_be_complete(each, constraint_); };
  if (selection.most(is_complete) <= 1) return;
  if (std::ranges::any_of(constraint_.fields, [&](const NodePaths& paths) { return is_unique_by_id(complete, paths); }))
    return;

  const auto is_shared = [&](const NodePaths& paths) { return has_field(constraint_, paths); };
  const bool serves =
      premise_ && premise_->kind != Constraint::Kind::kKeyref && std::ranges::all_of(premise_->fields, is_shared);
  if (!serves || selection.most_starts(true) > 1) return object_to(scope_);

  check_covered(complete);
  for (const NodePaths& paths : constraint_.fields) {
    const Nodes nodes = has_field(*premise_, paths) ? nodes_of(complete, paths) : Nodes{};
    check_all_pairs(nodes, nodes, &FieldValues::stay_different);
  }
}

void ConstraintRules::check_all_pairs(const Nodes& first, const Nodes& second,
                                      bool (FieldValues::*holds)(const FieldNode&, const FieldNode&)) {
  const auto check = [&](const Nodes& nodes, const Nodes& partners) {
    for (const FieldNode* node : nodes) {
      const auto holds_with = [&](const FieldNode* partner) { return (values_.*holds)(*node, *partner); };
      if (!values_.is_read_alike(*node) && !std::ranges::all_of(partners, holds_with)) object_to(*node);
    }
  };
  check(first, second);
  if (&first != &second) check(second, first);
}

// Then each selected element is its own entry.
bool ConstraintRules::refers_to_itself() {
  const Constraint& key = *constraint_.refers_to;
  const auto is_picked = [&](const NodePath& path) { return std::ranges::count(key.selector, path) > 0; };
  return std::ranges::count(scope_.element->other->constraints, &key) > 0 && key.fields == constraint_.fields &&
         std::ranges::all_of(constraint_.selector, is_picked);
}

void ConstraintRules::check_references(const std::vector<const Target*>& complete) {
  if (is_usable_keyref(&constraint_) && refers_to_itself()) return;

  const bool is_beside = std::ranges::count(scope_.element->own->constraints, premise_) > 0;
  const bool are_usable = is_beside && is_usable_keyref(premise_) && is_usable_keyref(&constraint_);
  if (!are_usable || !matches_fields_within(*premise_, constraint_) || !matches_fields_within(constraint_, *premise_)) {
    return object_to(scope_);
  }

  check_covered(complete);
  check_keys(SelectorWalk(context_, documents_, scope_, {premise_->refers_to, Start::kAtEachHolder},
                          {constraint_.refers_to, Start::kAtEachHolder}, is_usual_only_),
             complete);
}

void ConstraintRules::check_keys(const SelectorWalk& keys, const std::vector<const Target*>& references) {
  const Constraint& key = *constraint_.refers_to;
  const bool can_cancel = keys.most_starts(false) > 1;
  if (can_cancel && !keys.have_same_holders()) object_to(scope_);

  const auto finds_nothing = [&](const Target& target) {
    return std::ranges::any_of(key.fields, [&](const NodePaths& paths) { return field(target, paths).nodes.empty(); });
  };
  std::vector<const Target*> entries;
  for (const Target& target : keys.targets()) {
    if (finds_nothing(target)) continue;
    if (target.is_own && target.is_other) entries.push_back(&target);
    if (target.is_own != target.is_other && (target.is_own || can_cancel)) object_to(target.position);
  }

  for (size_t at = 0; at < key.fields.size(); ++at) {
    const Nodes nodes = nodes_of(entries, key.fields[at]);
    for (const FieldNode* node : nodes) {
      if (node->can_lose_value() || (can_cancel && node->can_appear())) object_to(*node);
    }
    check_all_pairs(nodes_of(references, constraint_.fields[at]), nodes, &FieldValues::stay_equal);
    if (can_cancel) check_all_pairs(nodes, nodes, &FieldValues::stay_different);
  }
}

}  // namespace xsdlift
