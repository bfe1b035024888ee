// Where two components are versions of each other, their delta holds the cause. Where they are not, as when an element
// gave way to a wildcard, everything inside is blamed on the change that paired them.
#include "diff/blame/suspects.h"

#include <algorithm>

namespace xsdlift::diff {

namespace {

// The change that makes the two sides pick these alternatives, if they are not versions of each other.
ChangeId of_alternatives(const changes::ElementDelta& delta, const prove::Node& choice) {
  const ChangeId own = changes::first_of(
      {changes::change_in(delta.alternatives, choice.target), changes::change_in(delta.alternatives, choice.source)});
  if (own != kNoChange || delta.alternatives.empty() || choice.source->type->name == choice.target->type->name)
    return own;
  return std::ranges::min_element(delta.alternatives, {}, [](const auto& each) { return each.second; })->second;
}

// The change that most likely alters how a value is read.
ChangeId likeliest(const changes::ValueDelta& delta) {
  const auto whitespace = std::ranges::find(delta.facets, "whiteSpace", &changes::FacetEdit::facet);
  return changes::first_of({delta.type, whitespace == delta.facets.end() ? kNoChange : whitespace->change,
                            delta.value_constraint, delta.facets.empty() ? kNoChange : delta.facets[0].change});
}

}  // namespace

// The edit that lets these two leaves take the same child.
ChangeId Suspects::of_leaves(const prove::Node& type, const prove::Edge& edge) const {
  const changes::TypeDelta* delta = delta_of(type.source_type, type.target_type);
  if (!delta || !delta->alignment) return delta ? changes::first_of({delta->content, delta->open_content}) : kNoChange;

  // The open content has no place in the alignment.
  const auto is_open = [](const Particle* leaf) { return leaf->wildcard && leaf->wildcard->is_open_content; };
  if (is_open(edge.source_leaf) && is_open(edge.target_leaf)) return delta->open_content;
  if (is_open(edge.source_leaf) || is_open(edge.target_leaf)) {
    const changes::AlignedParticle& slot =
        delta->alignment->slot_of(is_open(edge.source_leaf) ? *edge.target_leaf : *edge.source_leaf);
    for (size_t at = 0; at < delta->edits.size(); ++at) {
      if (delta->alignment->edits()[at].slot == &slot) return delta->edits[at];
    }
    return changes::first_of({delta->open_content, delta->edits[0]});
  }

  const changes::AlignedParticle& source = delta->alignment->slot_of(*edge.source_leaf);
  const changes::AlignedParticle& target = delta->alignment->slot_of(*edge.target_leaf);
  for (const changes::AlignedParticle* slot : {&source, &target}) {
    const size_t* member = edge.name && &source != &target ? changes::find_in(slot->member_edits, *edge.name) : nullptr;
    if (member) return delta->edits[*member];
  }

  for (const changes::Edit::Kind kind :
       {changes::Edit::Kind::kPresence, changes::Edit::Kind::kLeaf, changes::Edit::Kind::kOccurs}) {
    for (const changes::AlignedParticle* slot :
         edge.source_leaf->element ? std::array{&source, &target} : std::array{&target, &source}) {
      const bool counts = &source != &target || kind == changes::Edit::Kind::kLeaf;
      if (counts && slot->edit(kind) != changes::AlignedParticle::kNoEdit) return delta->edits[slot->edit(kind)];
    }
  }
  return &source == &target ? kNoChange : delta->edits[0];
}

ChangeId Suspects::around(const prove::Node& node, const EnclosingChanges& enclosing) const {
  const bool is_declared = node.source_type == node.source->type || node.target_type == node.target->type;
  return is_declared ? changes::first_of({enclosing.type, enclosing.pairing})
                     : changes::first_of({enclosing.pairing, enclosing.type});
}

EnclosingChanges Suspects::after(const prove::Node& from, const EnclosingChanges& enclosing, const prove::Edge& edge,
                                 const QName* name) const {
  if (from.kind == prove::Node::Kind::kTypeChoice) return enclosing;
  if (from.kind == prove::Node::Kind::kElement) {
    const changes::ElementDelta* delta = delta_of(from.source, from.target);
    EnclosingChanges inside = delta ? EnclosingChanges::of(*delta) : enclosing;
    if (delta && edge.to) inside.type = changes::first_of({of_alternatives(*delta, *edge.to), inside.type});
    return inside;
  }

  ChangeId pairing = enclosing.pairing;
  if (from.kind == prove::Node::Kind::kType) {
    const bool are_versions = from.source_type == from.target_type || delta_of(from.source_type, from.target_type);
    pairing = are_versions ? of_leaves(from, edge) : around(from, enclosing);
  }

  const prove::Node& next = *edge.to;
  if (next.source == next.target || (next.kind == prove::Node::Kind::kElement && delta_of(next.source, next.target)))
    return {};
  return {next.kind == prove::Node::Kind::kElement
              ? changes::first_of({pairing, changes::change_in(deltas_.global_elements, *name)})
              : pairing};
}

ChangeId Suspects::of_type_name(const QName& name, const Element& source, const Element& target,
                                const EnclosingChanges& enclosing) const {
  const Type* type = source_.type(name);
  const Type* there = target_.type(name);
  if (!type) return enclosing.pairing;
  if (!there) return changes::change_in(deltas_.named_types, name);

  const changes::TypeDelta* named = delta_of(type, there);
  if (there->abstract && named) return named->abstract;

  const changes::TypeDelta* declared = delta_of(source.type, target.type);
  const ChangeId by_block = changes::first_of({enclosing.blocked, declared ? declared->blocked : kNoChange});
  if (there->derives_from(*target.type) && by_block != kNoChange) return by_block;
  if (const ChangeId by_element = changes::first_of({enclosing.pairing, enclosing.type}); by_element != kNoChange)
    return by_element;

  for (const Type* base = type; base && base != source.type; base = base->base) {
    if (deltas_.named_types.contains(base->name)) return deltas_.named_types.at(base->name);
  }
  return declared ? likeliest({declared->content, kNoChange, declared->facets}) : kNoChange;
}

ChangeId Suspects::of_attribute_use(const prove::Node& node, const QName& name) const {
  const changes::TypeDelta* delta = delta_of(node.source_type, node.target_type);
  if (!delta && node.source_type != node.target_type) return kNoChange;
  if (const changes::AttributeDelta* local = delta ? changes::find_in(delta->attributes, name) : nullptr)
    return local->use;

  const std::optional<Wildcard>& source = node.source_type->any_attribute;
  const std::optional<Wildcard>& target = node.target_type->any_attribute;
  const changes::AttributeDelta* global = changes::find_in(deltas_.global_attributes, name);
  const bool is_taken_alike = source && target && target->admits(name.ns) && !target->disallowed_names.contains(name) &&
                              source->process_contents == target->process_contents;
  const ChangeId by_wildcard = delta ? delta->any_attribute : kNoChange;
  return is_taken_alike && global ? changes::first_of({global->use, by_wildcard, likeliest(global->value)})
                                  : by_wildcard;
}

changes::ValueDelta Suspects::of_value(const prove::Node& node, const QName& attribute,
                                       const EnclosingChanges& enclosing) const {
  const changes::TypeDelta* delta = delta_of(node.source_type, node.target_type);
  if (attribute.empty()) {
    if (!delta)
      return {node.source_type == node.target_type ? kNoChange : around(node, enclosing), enclosing.value_constraint};

    // An empty type that gets its first child also gets white space.
    const bool is_by_children = node.source_type->content != node.target_type->content && !delta->edits.empty();
    return {
        changes::first_of({delta->content, is_by_children ? delta->edits[0] : kNoChange,
                           node.source_type->content != node.target_type->content ? delta->open_content : kNoChange}),
        enclosing.value_constraint, delta->facets};
  }

  const prove::AttributeUse source = schema::use_of_attribute(source_, *node.source_type, attribute);
  const prove::AttributeUse target = schema::use_of_attribute(target_, *node.target_type, attribute);
  const changes::AttributeDelta* paired = nullptr;
  if (source.declaration && target.declaration && source.is_by_wildcard == target.is_by_wildcard) {
    if (source.is_by_wildcard) {
      paired = changes::find_in(deltas_.global_attributes, attribute);
    } else if (delta) {
      paired = changes::find_in(delta->attributes, attribute);
    }
  }
  return paired ? paired->value : changes::ValueDelta{of_attribute_use(node, attribute)};
}

ChangeId Suspects::of_constraint(const prove::Obligation& obligation, const prove::Node& node,
                                 const EnclosingChanges& enclosing) const {
  const changes::ElementDelta* element = delta_of(node.source, node.target);
  if (const prove::Node* holder = obligation.holder_of_field) {
    const EnclosingChanges inside = element ? EnclosingChanges::of(*element) : enclosing;
    const ChangeId by_nil = element && obligation.subject.empty() ? element->nillable : kNoChange;
    return changes::first_of(
        {likeliest(of_value(*holder, obligation.subject, inside)), by_nil, around(*holder, inside)});
  }

  const IdentityConstraint& constraint = *obligation.constraint;
  ChangeId change = changes::first_of({changes::change_in(deltas_.constraints, &constraint), enclosing.pairing,
                                       changes::change_in(deltas_.constraints, constraint.refers_to)});
  for (const IdentityConstraint* source : obligation.scope->source->constraints) {
    if (source->name == constraint.name || source->same_as(constraint))
      change = changes::first_of({change, changes::change_in(deltas_.constraints, source->refers_to)});
  }
  return changes::first_of({change, element ? element->type : kNoChange});
}

ChangeId Suspects::of_element(const prove::Obligation& obligation, const prove::Node& node) const {
  const changes::ElementDelta* delta = delta_of(node.source, node.target);
  if (!delta) return kNoChange;
  if (obligation.kind == prove::Obligation::Kind::kDeclared) return delta->abstract;
  return node.target->nillable ? delta->value_constraint : delta->nillable;
}

// A new global element is one name less for a wildcard with ##defined.
ChangeId Suspects::of_defined_name(const Type& target) const {
  for (const Particle* leaf : target.particle.leaves()) {
    if (!leaf->wildcard || !leaf->wildcard->disallows_defined) continue;
    for (const auto& [name, change] : deltas_.global_elements) {
      if (leaf->wildcard->admits(name.ns) && target_.element(name)) return change;
    }
  }
  return kNoChange;
}

ChangeId Suspects::of_assertion(const prove::Obligation& obligation, const prove::Node& node,
                                const EnclosingChanges& enclosing) const {
  const prove::Node* holder = obligation.holder_of_field;
  if (!holder)
    return changes::change_in(deltas_.assertions,
                              {obligation.assertion, as_pair(direction_, node.source_type, node.target_type)});
  const changes::ElementDelta* element =
      obligation.scope ? delta_of(obligation.scope->source, obligation.scope->target) : nullptr;
  const EnclosingChanges inside = element ? EnclosingChanges::of(*element) : enclosing;
  return changes::first_of({likeliest(of_value(*holder, obligation.subject, inside)), around(*holder, inside)});
}

// For an element that can have no children, since it has a fixed value.
ChangeId Suspects::of_first_needed_child(const changes::TypeDelta& delta) const {
  for (size_t at = 0; at < delta.edits.size(); ++at) {
    const changes::AlignedParticle& slot = *delta.alignment->edits()[at].slot;
    if (slot.present.at(1 - direction_) && slot.occurs.at(1 - direction_).min > 0) return delta.edits[at];
  }
  return delta.edits.empty() ? kNoChange : delta.edits[0];
}

ChangeId Suspects::of(const prove::Obligation& obligation, const prove::Node& node,
                      const EnclosingChanges& enclosing) const {
  using enum prove::Obligation::Kind;
  ChangeId change = kNoChange;
  switch (obligation.kind) {
    case kInterpreted:
      break;
    case kDeclared:
    case kNil:
      if (node.kind == prove::Node::Kind::kElement) change = of_element(obligation, node);
      break;
    case kConcrete: {
      const changes::TypeDelta* delta = delta_of(node.source->type, node.target->type);
      change = changes::first_of({delta ? delta->abstract : kNoChange, enclosing.type});
      break;
    }
    case kTypeName:
      change = node.source ? of_type_name(obligation.subject, *node.source, *node.target, enclosing)
                           : changes::change_in(deltas_.named_types, obligation.subject);
      break;
    case kGroupName:
      return changes::change_in(deltas_.named_groups, obligation.subject.local);
    case kRequired:
    case kAllowed:
      change = of_attribute_use(node, obligation.subject);
      break;
    case kDefault:
      change = of_value(node, obligation.subject, enclosing).value_constraint;
      [[fallthrough]];
    case kValue:
    case kUniqueId:
    case kReference:
    case kReferredId:
      change = changes::first_of({change, likeliest(of_value(node, obligation.subject, enclosing))});
      break;
    case kChildren: {
      const changes::TypeDelta* delta = delta_of(node.source_type, node.target_type);
      if (delta) change = changes::first_of({delta->content, of_first_needed_child(*delta), delta->open_content});
      change = changes::first_of({change, of_defined_name(*node.target_type)});
      if (prove::is_fixed(*node.target) && !prove::is_fixed(*node.source)) change = enclosing.value_constraint;
      break;
    }
    case kAssertion:
      change = of_assertion(obligation, node, enclosing);
      break;
    case kInherited: {
      const changes::TypeDelta* delta = delta_of(node.source_type, node.target_type);
      const changes::AttributeDelta* attribute =
          delta ? changes::find_in(delta->attributes, obligation.subject) : nullptr;
      if (attribute)
        change = changes::first_of({attribute->inheritable, attribute->value.value_constraint, attribute->use});
      break;
    }
    case kConstraint:
      return of_constraint(obligation, node, enclosing);
  }
  return changes::first_of(
      {change, node.kind == prove::Node::Kind::kType ? around(node, enclosing) : enclosing.pairing});
}

}  // namespace xsdlift::diff
