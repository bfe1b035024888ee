// Where two components are versions of each other, their delta holds the cause. Where they are not, as when an element
// gave way to a wildcard, everything inside is blamed on the change that paired them.
#include "diff/blame/suspects.h"

#include <algorithm>

namespace xsdlift {

namespace {

// The change that most likely alters how a value is read.
ChangeId likeliest(const ValueDelta& delta) {
  const auto whitespace = std::ranges::find(delta.facets, "whiteSpace", &FacetEdit::facet);
  return first_of({delta.type, whitespace == delta.facets.end() ? kNoChange : whitespace->change, delta.preset,
                   delta.facets.empty() ? kNoChange : delta.facets[0].change});
}

}  // namespace

// The edit that lets these two leaves take the same child.
ChangeId Suspects::of_leaves(const Node& type, const Edge& edge) const {
  const TypeDelta* delta = delta_of(type.own_type, type.other_type);
  if (!delta || !delta->alignment) return delta ? delta->content : kNoChange;

  const Slot& own = delta->alignment->slot_of(*edge.own_leaf);
  const Slot& other = delta->alignment->slot_of(*edge.other_leaf);
  for (const Slot* slot : {&own, &other}) {
    const size_t* member = edge.name && &own != &other ? find_in(slot->member_edits, *edge.name) : nullptr;
    if (member) return delta->edits[*member];
  }

  for (const Edit::Kind kind : {Edit::Kind::kPresence, Edit::Kind::kLeaf, Edit::Kind::kOccurs}) {
    for (const Slot* slot : edge.own_leaf->element ? std::array{&own, &other} : std::array{&other, &own}) {
      const bool counts = &own != &other || kind == Edit::Kind::kLeaf;
      if (counts && slot->edit(kind) != Slot::kNoEdit) return delta->edits[slot->edit(kind)];
    }
  }
  return &own == &other ? kNoChange : delta->edits[0];
}

ChangeId Suspects::around(const Node& node, const EnclosingChanges& enclosing) const {
  const bool is_declared = node.own_type == node.own->type || node.other_type == node.other->type;
  return is_declared ? first_of({enclosing.type, enclosing.pairing}) : first_of({enclosing.pairing, enclosing.type});
}

EnclosingChanges Suspects::after(const Node& from, const EnclosingChanges& enclosing, const Edge& edge,
                                 const QName* name) const {
  if (from.kind == Node::Kind::kTypeChoice) return enclosing;
  if (from.kind == Node::Kind::kElement) {
    const ElementDelta* delta = delta_of(from.own, from.other);
    return delta ? EnclosingChanges::of(*delta) : enclosing;
  }

  ChangeId pairing = enclosing.pairing;
  if (from.kind == Node::Kind::kType) {
    const bool are_versions = from.own_type == from.other_type || delta_of(from.own_type, from.other_type);
    pairing = are_versions ? of_leaves(from, edge) : around(from, enclosing);
  }

  const Node& next = *edge.to;
  if (next.own == next.other || (next.kind == Node::Kind::kElement && delta_of(next.own, next.other))) return {};
  return {next.kind == Node::Kind::kElement ? first_of({pairing, change_in(deltas_.global_elements, *name)}) : pairing};
}

ChangeId Suspects::of_type_name(const QName& name, const Element& own, const Element& other,
                                const EnclosingChanges& enclosing) const {
  const Type* type = own_.type(name);
  const Type* there = other_.type(name);
  if (!type) return enclosing.pairing;
  if (!there) return change_in(deltas_.named_types, name);

  const TypeDelta* named = delta_of(type, there);
  if (there->abstract && named) return named->abstract;

  const TypeDelta* declared = delta_of(own.type, other.type);
  const ChangeId by_block = first_of({enclosing.blocked, declared ? declared->blocked : kNoChange});
  if (there->derives_from(*other.type) && by_block != kNoChange) return by_block;
  if (const ChangeId by_element = first_of({enclosing.pairing, enclosing.type}); by_element != kNoChange)
    return by_element;

  for (const Type* base = type; base && base != own.type; base = base->base) {
    if (deltas_.named_types.contains(base->name)) return deltas_.named_types.at(base->name);
  }
  return declared ? likeliest({declared->content, kNoChange, declared->facets}) : kNoChange;
}

ChangeId Suspects::of_attribute_use(const Node& node, const QName& name) const {
  const TypeDelta* delta = delta_of(node.own_type, node.other_type);
  if (!delta && node.own_type != node.other_type) return kNoChange;
  if (const AttributeDelta* local = delta ? find_in(delta->attributes, name) : nullptr) return local->use;

  const std::optional<Wildcard>& own = node.own_type->any_attribute;
  const std::optional<Wildcard>& other = node.other_type->any_attribute;
  const AttributeDelta* global = find_in(deltas_.global_attributes, name);
  const bool is_taken_alike = own && other && other->admits(name.ns) && own->process == other->process;
  const ChangeId by_wildcard = delta ? delta->any_attribute : kNoChange;
  return is_taken_alike && global ? first_of({global->use, by_wildcard, likeliest(global->value)}) : by_wildcard;
}

ValueDelta Suspects::of_value(const Node& node, const QName& attribute, const EnclosingChanges& enclosing) const {
  const TypeDelta* delta = delta_of(node.own_type, node.other_type);
  if (attribute.empty()) {
    if (!delta) return {node.own_type == node.other_type ? kNoChange : around(node, enclosing), enclosing.preset};

    // An empty type that gets its first child also gets white space.
    const bool is_by_children = node.own_type->content != node.other_type->content && !delta->edits.empty();
    return {first_of({delta->content, is_by_children ? delta->edits[0] : kNoChange}), enclosing.preset, delta->facets};
  }

  const AttributeUse own = use_of_attribute(own_, *node.own_type, attribute);
  const AttributeUse other = use_of_attribute(other_, *node.other_type, attribute);
  const AttributeDelta* paired = nullptr;
  if (own.declaration && other.declaration && own.is_by_wildcard == other.is_by_wildcard) {
    if (own.is_by_wildcard) {
      paired = find_in(deltas_.global_attributes, attribute);
    } else if (delta) {
      paired = find_in(delta->attributes, attribute);
    }
  }
  return paired ? paired->value : ValueDelta{of_attribute_use(node, attribute)};
}

ChangeId Suspects::of_constraint(const Obligation& obligation, const Node& node,
                                 const EnclosingChanges& enclosing) const {
  const ElementDelta* element = delta_of(node.own, node.other);
  if (const Node* holder = obligation.holder_of_field) {
    const EnclosingChanges inside = element ? EnclosingChanges::of(*element) : enclosing;
    const ChangeId by_nil = element && obligation.subject.empty() ? element->nillable : kNoChange;
    return first_of({likeliest(of_value(*holder, obligation.subject, inside)), by_nil, around(*holder, inside)});
  }

  const Constraint& constraint = *obligation.constraint;
  ChangeId change = first_of({change_in(deltas_.constraints, &constraint), enclosing.pairing,
                              change_in(deltas_.constraints, constraint.refers_to)});
  for (const Constraint* own : obligation.scope->own->constraints) {
    if (own->name == constraint.name || own->same_as(constraint))
      change = first_of({change, change_in(deltas_.constraints, own->refers_to)});
  }
  return first_of({change, element ? element->type : kNoChange});
}

ChangeId Suspects::of_element(const Obligation& obligation, const Node& node) const {
  const ElementDelta* delta = delta_of(node.own, node.other);
  if (!delta) return kNoChange;
  if (obligation.kind == Obligation::Kind::kDeclared) return delta->abstract;
  return node.other->nillable ? delta->preset : delta->nillable;
}

// For an element that can have no children, since it has a fixed value.
ChangeId Suspects::of_first_needed_child(const TypeDelta& delta) const {
  for (size_t at = 0; at < delta.edits.size(); ++at) {
    const Slot& slot = *delta.alignment->edits()[at].slot;
    if (slot.present.at(1 - direction_) && slot.occurs.at(1 - direction_).min > 0) return delta.edits[at];
  }
  return delta.edits.empty() ? kNoChange : delta.edits[0];
}

ChangeId Suspects::of(const Obligation& obligation, const Node& node, const EnclosingChanges& enclosing) const {
  using enum Obligation::Kind;
  ChangeId change = kNoChange;
  switch (obligation.kind) {
    case kInterpreted:
      break;
    case kDeclared:
    case kNil:
      if (node.kind == Node::Kind::kElement) change = of_element(obligation, node);
      break;
    case kConcrete: {
      const TypeDelta* delta = delta_of(node.own->type, node.other->type);
      change = first_of({delta ? delta->abstract : kNoChange, enclosing.type});
      break;
    }
    case kTypeName:
      change = node.own ? of_type_name(obligation.subject, *node.own, *node.other, enclosing)
                        : change_in(deltas_.named_types, obligation.subject);
      break;
    case kGroupName:
      return change_in(deltas_.named_groups, obligation.subject.local);
    case kRequired:
    case kAllowed:
      change = of_attribute_use(node, obligation.subject);
      break;
    case kDefault:
      change = of_value(node, obligation.subject, enclosing).preset;
      [[fallthrough]];
    case kValue:
    case kUniqueId:
    case kReference:
    case kReferredId:
      change = first_of({change, likeliest(of_value(node, obligation.subject, enclosing))});
      break;
    case kChildren: {
      const TypeDelta* delta = delta_of(node.own_type, node.other_type);
      if (delta) change = first_of({delta->content, of_first_needed_child(*delta)});
      if (is_fixed(*node.other) && !is_fixed(*node.own)) change = enclosing.preset;
      break;
    }
    case kConstraint:
      return of_constraint(obligation, node, enclosing);
  }
  return first_of({change, node.kind == Node::Kind::kType ? around(node, enclosing) : enclosing.pairing});
}

}  // namespace xsdlift
