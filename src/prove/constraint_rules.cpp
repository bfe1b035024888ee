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

namespace xsdlift::prove {
namespace {

using Start = SelectorWalk::Start;

bool is_key(const IdentityConstraint* constraint) {
  return constraint && constraint->kind == IdentityConstraint::Kind::kKey;
}

// Whether each field of `a` is one of `b`, and is matched with the same field of the key.
bool matches_fields_within(const IdentityConstraint& a, const IdentityConstraint& b) {
  for (size_t at = 0; at < a.fields.size(); ++at) {
    bool is_found = false;
    for (size_t in_b = 0; in_b < b.fields.size(); ++in_b) {
      is_found = is_found || (schema::same_paths(a.fields[at], b.fields[in_b]) &&
                              schema::same_paths(a.refers_to->fields[at], b.refers_to->fields[in_b]));
    }
    if (!is_found) return false;
  }
  return true;
}

bool is_usable_keyref(const IdentityConstraint* constraint) {
  return constraint && constraint->refers_to && constraint->refers_to->fields.size() == constraint->fields.size();
}

}  // namespace

bool has_field(const IdentityConstraint& constraint, const schema::NodePaths& paths) {
  return std::ranges::any_of(constraint.fields,
                             [&](const schema::NodePaths& each) { return schema::same_paths(each, paths); });
}

const FieldFindings& FieldCache::of(const Position& selected, const schema::NodePaths& paths, bool is_usual_only) {
  auto& known = fields_[{selected.element, is_usual_only}];
  const auto found = std::ranges::find_if(known, [&](const auto& each) { return *each.first == paths; });
  if (found != known.end()) return found->second;

  // The ancestors of the position do not outlast this call.
  const Position start{.name = selected.name, .element = selected.element};
  FieldFindings& field = known.emplace_back(&paths, find_field(context_, start, paths, is_usual_only)).second;
  for (FieldNode& node : field.nodes) node.position.parent = nullptr;
  field.walk.reset();
  return field;
}

ConstraintRules::ConstraintRules(ProofContext& context, FieldCache& fields, FieldValues& values, const Node& documents,
                                 const Position& scope, const IdentityConstraint& constraint, bool is_usual_only)
    : context_(context),
      fields_(fields),
      values_(values),
      documents_(documents),
      scope_(scope),
      constraint_(constraint),
      is_usual_only_(is_usual_only) {}

std::vector<Obstacle> ConstraintRules::obstacles(const IdentityConstraint* premise) {
  obstacles_.clear();
  const SelectorWalk selection(context_, documents_, scope_, {premise, Start::kAtFirstHolder}, {&constraint_},
                               is_usual_only_);
  premise_ = premise;
  if (selection.reaches_defect() && !(premise && premise->same_as(constraint_))) add_obstacle(scope_);

  std::vector<const SelectedElement*> complete;
  for (const SelectedElement& selected : selection.selected_elements()) {
    if (!selected.is_target) continue;
    for (const schema::NodePaths& paths : constraint_.fields) {
      check_form(selected, paths);
      if (is_key(&constraint_)) check_presence(selected, paths);
    }
    if (can_be_complete(selected, constraint_)) complete.push_back(&selected);
  }

  if (complete.empty()) return obstacles_;
  if (constraint_.kind == IdentityConstraint::Kind::kKeyref) {
    check_references(complete);
  } else {
    check_uniqueness(selection, complete);
  }
  return obstacles_;
}

std::vector<Obstacle> ConstraintRules::untyped_references(const IdentityConstraint* premise) {
  obstacles_.clear();
  const SelectorWalk selection(context_, documents_, scope_, {premise}, {&constraint_}, is_usual_only_);
  for (const SelectedElement& selected : selection.selected_elements()) {
    const auto finds_nothing = [&](const schema::NodePaths& paths) { return field(selected, paths).nodes.empty(); };
    if (!selected.is_target || std::ranges::any_of(constraint_.fields, finds_nothing)) continue;

    for (const schema::NodePaths& paths : constraint_.fields) {
      for (const FieldNode& node : field(selected, paths).nodes) {
        const bool was_untyped = selected.is_source && node.source.is_seen && !node.source.is_typed;
        if (node.can_be_written && node.target.is_seen && !node.target.is_typed && !was_untyped) add_obstacle(node);
      }
    }
  }
  return obstacles_;
}

bool ConstraintRules::can_be_complete(const SelectedElement& selected, const IdentityConstraint& constraint) {
  return std::ranges::all_of(constraint.fields,
                             [&](const schema::NodePaths& paths) { return field(selected, paths).can_have_value(); });
}

ConstraintRules::Nodes ConstraintRules::nodes_of(const std::vector<const SelectedElement*>& selected_elements,
                                                 const schema::NodePaths& paths) {
  Nodes nodes;
  for (const SelectedElement* selected : selected_elements) {
    for (const FieldNode& node : field(*selected, paths).nodes) nodes.push_back(&node);
  }
  return nodes;
}

bool ConstraintRules::is_in_premise(const SelectedElement& selected, const schema::NodePaths& paths) const {
  return selected.is_source && has_field(*premise_, paths);
}

void ConstraintRules::check_form(const SelectedElement& selected, const schema::NodePaths& paths) {
  const FieldFindings& found = field(selected, paths);
  const bool has_premise = is_in_premise(selected, paths);
  if ((found.most > 1 || found.reaches_defect) && !has_premise) add_obstacle(selected.position);

  for (const FieldNode& node : found.nodes) {
    if (!node.target.is_seen) continue;
    const bool was_seen = has_premise && node.source.is_seen;
    const bool is_excluded = was_seen && !node.source.type;
    const bool is_nillable_anew =
        is_key(&constraint_) && node.target.is_nillable && !(was_seen && is_key(premise_) && node.source.is_nillable);
    const bool is_one_more = found.most > 1 && node.can_appear();
    if (!is_excluded && (!node.target.type || is_nillable_anew || is_one_more)) add_obstacle(node);
  }
}

void ConstraintRules::check_presence(const SelectedElement& selected, const schema::NodePaths& paths) {
  const FieldFindings& found = field(selected, paths);
  if (found.least > 0) return;
  if (!is_key(premise_) || !is_in_premise(selected, paths)) return add_obstacle(selected.position);

  for (const FieldNode& node : found.nodes) {
    if (node.can_vanish()) add_obstacle(node);
  }
}

bool ConstraintRules::is_unique_by_id(const std::vector<const SelectedElement*>& complete,
                                      const schema::NodePaths& paths) {
  // Otherwise two selected elements could find the same node.
  if (paths.size() > 1 || paths[0].any_depth) return false;

  const Nodes nodes = nodes_of(complete, paths);
  return std::ranges::all_of(nodes, [&](const FieldNode* node) {
    const Type* type = node->source.type;
    const bool is_id = type && !type->item_type && schema::id_role_of(*type) == schema::IdRole::kId;
    // In XSD 1.1, siblings may have one ID as their text.
    if (context_.source.is_11() && node->attribute.empty()) return false;
    const auto stays_different = [&](const FieldNode* each) { return values_.stay_different(*node, *each); };
    return is_id && !node->can_appear() && std::ranges::all_of(nodes, stays_different);
  });
}

void ConstraintRules::check_covered(const std::vector<const SelectedElement*>& complete) {
  for (const SelectedElement* selected : complete) {
    if (!selected->is_source) add_obstacle(selected->position);
  }
  for (const schema::NodePaths& paths : premise_ ? premise_->fields : std::vector<schema::NodePaths>{}) {
    const schema::NodePaths& same = *std::ranges::find_if(
        constraint_.fields, [&](const schema::NodePaths& each) { return schema::same_paths(each, paths); });
    for (const FieldNode* node : nodes_of(complete, same)) {
      if (node->can_appear()) add_obstacle(*node);
    }
  }
}

void ConstraintRules::check_uniqueness(const SelectorWalk& selection,
                                       const std::vector<const SelectedElement*>& complete) {
  const auto is_complete = [&](const SelectedElement& each) {
    return each.is_target && can_be_complete(each, constraint_);
  };
  if (selection.most(is_complete) <= 1) return;
  if (std::ranges::any_of(constraint_.fields,
                          [&](const schema::NodePaths& paths) { return is_unique_by_id(complete, paths); }))
    return;

  const auto is_shared = [&](const schema::NodePaths& paths) { return has_field(constraint_, paths); };
  const bool serves = premise_ && premise_->kind != IdentityConstraint::Kind::kKeyref &&
                      std::ranges::all_of(premise_->fields, is_shared);
  if (!serves || selection.most_starts(true) > 1) return add_obstacle(scope_);

  check_covered(complete);
  for (const schema::NodePaths& paths : constraint_.fields) {
    const Nodes nodes = has_field(*premise_, paths) ? nodes_of(complete, paths) : Nodes{};
    check_all_pairs(nodes, nodes, &FieldValues::stay_different);
  }
}

void ConstraintRules::check_all_pairs(const Nodes& first, const Nodes& second,
                                      bool (FieldValues::*holds)(const FieldNode&, const FieldNode&)) {
  const auto check = [&](const Nodes& nodes, const Nodes& partners) {
    for (const FieldNode* node : nodes) {
      const auto holds_with = [&](const FieldNode* partner) { return (values_.*holds)(*node, *partner); };
      if (!values_.is_read_alike(*node) && !std::ranges::all_of(partners, holds_with)) add_obstacle(*node);
    }
  };
  check(first, second);
  if (&first != &second) check(second, first);
}

// Then each selected element is its own entry.
bool ConstraintRules::refers_to_itself() {
  const IdentityConstraint& key = *constraint_.refers_to;
  const auto is_picked = [&](const schema::NodePath& path) { return std::ranges::count(key.selector, path) > 0; };
  return std::ranges::count(scope_.element->target->constraints, &key) > 0 && key.fields == constraint_.fields &&
         std::ranges::all_of(constraint_.selector, is_picked);
}

void ConstraintRules::check_references(const std::vector<const SelectedElement*>& complete) {
  if (is_usable_keyref(&constraint_) && refers_to_itself()) return;

  const bool is_beside = std::ranges::count(scope_.element->source->constraints, premise_) > 0;
  const bool are_usable = is_beside && is_usable_keyref(premise_) && is_usable_keyref(&constraint_);
  if (!are_usable || !matches_fields_within(*premise_, constraint_) || !matches_fields_within(constraint_, *premise_)) {
    return add_obstacle(scope_);
  }

  check_covered(complete);
  check_keys(SelectorWalk(context_, documents_, scope_, {premise_->refers_to, Start::kAtEachHolder},
                          {constraint_.refers_to, Start::kAtEachHolder}, is_usual_only_),
             complete);
}

void ConstraintRules::check_keys(const SelectorWalk& keys, const std::vector<const SelectedElement*>& references) {
  const IdentityConstraint& key = *constraint_.refers_to;
  const bool can_cancel = keys.most_starts(false) > 1;
  if (can_cancel && !keys.have_same_holders()) add_obstacle(scope_);

  const auto finds_nothing = [&](const SelectedElement& selected) {
    return std::ranges::any_of(key.fields,
                               [&](const schema::NodePaths& paths) { return field(selected, paths).nodes.empty(); });
  };
  std::vector<const SelectedElement*> entries;
  for (const SelectedElement& selected : keys.selected_elements()) {
    if (finds_nothing(selected)) continue;
    if (selected.is_source && selected.is_target) entries.push_back(&selected);
    if (selected.is_source != selected.is_target && (selected.is_source || can_cancel)) add_obstacle(selected.position);
  }

  for (size_t at = 0; at < key.fields.size(); ++at) {
    const Nodes nodes = nodes_of(entries, key.fields[at]);
    for (const FieldNode* node : nodes) {
      if (node->can_lose_value() || (can_cancel && node->can_appear())) add_obstacle(*node);
    }
    check_all_pairs(nodes_of(references, constraint_.fields[at]), nodes, &FieldValues::stay_equal);
    if (can_cancel) check_all_pairs(nodes, nodes, &FieldValues::stay_different);
  }
}

}  // namespace xsdlift::prove
