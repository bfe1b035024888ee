// The document is validated under both schemas. On the path to a fault, the declarations and types of the two sides
// form the same nodes as in the proof's graph. The fault is an obligation that fails there, so `Blame` can be asked.
//
// If /order/line/@sku is too long, the path is: documents, order, its type, line, its type. At the last node the
// obligation kValue of "sku" fails, for this one text.
#include "diff/document_causes.h"

#include <algorithm>

namespace xsdlift {
namespace {

using FaultsByItem = std::map<const Item*, std::vector<ItemFault>>;

void add_ancestors(const Item& item, FaultsByItem& faults) {
  for (const Item& child : item.children) {
    add_ancestors(child, faults);
    if (faults.contains(&child)) faults.try_emplace(&item);
  }
}

// Null if the model has no place for the child. An element particle goes before a wildcard, as in the validator.
const Particle* leaf_taking(const Particle& model, const Item& child) {
  const Particle* wildcard = nullptr;
  for (const Particle* leaf : model.leaves()) {
    if (std::ranges::count(leaf->stand_ins(), child.declaration) > 0) return leaf;
    if (!wildcard && leaf->wildcard && leaf->wildcard->admits(child.name.ns)) wildcard = leaf;
  }
  return wildcard;
}

const Type* type_of(const Item& item, const Element* declaration) {
  return declaration && is_skipped(*declaration) ? declaration->type : item.type;
}

}  // namespace

DocumentCauses::DocumentCauses(const Judged& judged)
    : judged_(judged),
      context_(*judged.deltas.schemas[kOld], *judged.deltas.schemas[kNew]),
      blame_(context_, value_rules_, judged.deltas, kBackward),
      validators_{ItemValidator(context_.own, context_.values), ItemValidator(context_.other, context_.values)} {}

std::set<ChangeId> DocumentCauses::find(Item document) {
  Item before = document;
  validators_[kOld].validate(before);
  faults_.clear();
  for (ItemFault& fault : validators_[kNew].validate(document)) faults_[fault.item].push_back(std::move(fault));
  add_ancestors(document, faults_);

  Node root{Node::Kind::kElement, context_.own.element(document.name), context_.other.element(document.name)};
  if (root.own) visit_element(root, blame_.suspects().after({}, {}, {.to = &root}, &document.name), before, document);
  return std::exchange(causes_, {});
}

bool DocumentCauses::wants(ChangeId /*change*/, bool /*is_input_unusual*/) const { return true; }

void DocumentCauses::add(const Cause& cause) {
  if (cause.change == kNoChange) return;
  const ChangeId listed = judged_.deltas.listed_as(cause.change);
  if (judged_.changes[listed].verdict(kBackward) != Verdict::kCompatible) causes_.insert(listed);
}

void DocumentCauses::visit_element(const Node& element, const EnclosingChanges& enclosing, const Item& before,
                                   const Item& after) {
  using enum Obligation::Kind;
  const EnclosingChanges inside = blame_.suspects().after(element, enclosing, {}, nullptr);
  const Node choice{Node::Kind::kTypeChoice, element.own, element.other};
  const Node type{Node::Kind::kType, element.own, element.other, type_of(before, element.own),
                  type_of(after, element.other)};
  const bool has_types = type.other && type.own_type && type.other_type;

  for (const ItemFault& fault : faults_[&after]) {
    if (fault.kind == Fault::Kind::kIdentity) {
      const std::set<ChangeId>* changes = find_in(judged_.by_constraint, fault.constraint);
      for (const ChangeId change : changes ? *changes : std::set<ChangeId>{}) add({change});
    } else if (fault.subject == xsi("nil")) {
      blame_.find_causes({element, {kNil}, enclosing}, *this);
    } else if (!element.other || (fault.kind == Fault::Kind::kElement && element.other->abstract)) {
      blame_.find_causes({element, {kDeclared}, enclosing}, *this);
    } else if (type.own_type && (fault.subject == xsi("type") || fault.kind == Fault::Kind::kElement)) {
      const Obligation obligation{.kind = before.attribute(xsi("type")) ? kTypeName : kConcrete,
                                  .subject = type.own_type->name};
      blame_.find_causes({choice, obligation, inside}, *this);
    } else if (has_types) {
      blame_.find_causes({type, obligation_at(type, fault), inside, &before}, *this);
    }
  }

  auto old_child = before.children.begin();
  for (const Item& child : after.children) {
    if (has_types && faults_.contains(&child)) visit_child(type, inside, *old_child, child);
    ++old_child;
  }
}

void DocumentCauses::visit_child(const Node& type, EnclosingChanges enclosing, const Item& before, const Item& after) {
  Edge edge{.name = &after.name,
            .own_leaf = leaf_taking(type.own_type->particle, before),
            .other_leaf = leaf_taking(type.other_type->particle, after)};
  // Then the parent's children are what fails.
  if (!edge.own_leaf || !edge.other_leaf) return;

  const auto node_for = [&](Node::Kind kind, const QName& name) {
    return Node{kind, &declaration_under(context_.own, *edge.own_leaf, name),
                &declaration_under(context_.other, *edge.other_leaf, name)};
  };
  Node element = node_for(Node::Kind::kElement, after.name);
  Node wildcard;
  const Node* parent = &type;
  if (edge.own_leaf->wildcard && edge.other_leaf->wildcard) {
    wildcard = node_for(Node::Kind::kWildcard, {});
    const Edge to_wildcard{.to = &wildcard, .own_leaf = edge.own_leaf, .other_leaf = edge.other_leaf};
    enclosing = blame_.suspects().after(type, enclosing, to_wildcard, nullptr);
    parent = &wildcard;
  }

  edge.to = &element;
  visit_element(element, blame_.suspects().after(*parent, enclosing, edge, &after.name), before, after);
}

Obligation DocumentCauses::obligation_at(const Node& type, const ItemFault& fault) const {
  using enum Obligation::Kind;
  if (fault.kind == Fault::Kind::kChildren) return {kChildren};
  if (fault.subject.empty()) return {.kind = kValue, .value = text_of(type)};
  if (!fault.item->attribute(fault.subject)) return {.kind = kRequired, .subject = fault.subject};

  const AttributeUse own = use_of_attribute(context_.own, *type.own_type, fault.subject);
  const AttributeUse other = use_of_attribute(context_.other, *type.other_type, fault.subject);
  return {.kind = other.is_allowed ? kValue : kAllowed, .subject = fault.subject, .value = value_of(own, other)};
}

}  // namespace xsdlift
