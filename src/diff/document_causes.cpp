// The document is validated under both schemas. On the path to a fault, the declarations and types of the two sides
// form the same nodes as in the proof's graph. The fault is an obligation that fails there, so `Blame` can be asked.
//
// If /order/line/@sku is too long, the path is: documents, order, its type, line, its type. At the last node the
// obligation kValue of "sku" fails, for this one text.
#include "diff/document_causes.h"

#include <algorithm>

namespace xsdlift::diff {
namespace {

using FaultsByItem = std::map<const ElementItem*, std::vector<validate::ElementFault>>;

void add_ancestors(const ElementItem& item, FaultsByItem& faults) {
  for (const ElementItem& child : item.children) {
    add_ancestors(child, faults);
    if (faults.contains(&child)) faults.try_emplace(&item);
  }
}

// Unlike the particle's substitution group, this has the abstract members too.
bool is_below_head(const Element* declaration, const Element* head) {
  if (declaration && declaration->selected_from) declaration = declaration->selected_from;
  return declaration && head && (declaration == head || declaration->is_affiliated_to(*head));
}

const Element* selected_for(const ElementItem& item, const Element* declaration) {
  return item.declaration && item.declaration->selected_from ? item.declaration : declaration;
}

// Null if the model has no place for the child. An element particle goes before a wildcard, as in the validator.
const Particle* leaf_taking(const Particle& model, const ElementItem& child) {
  const Particle* wildcard = nullptr;
  for (const Particle* leaf : model.leaves()) {
    if (is_below_head(child.declaration, leaf->element)) return leaf;
    if (!wildcard && leaf->wildcard && leaf->wildcard->admits(child.name)) wildcard = leaf;
  }
  return wildcard;
}

const Type* type_of(const ElementItem& item, const Element* declaration) {
  return declaration && prove::is_skipped(*declaration) ? declaration->type : item.type;
}

}  // namespace

DocumentCauses::DocumentCauses(const Judged& judged)
    : judged_(judged),
      context_(*judged.deltas.schemas[kOld], *judged.deltas.schemas[kNew]),
      blame_(context_, value_rules_, judged.deltas, kBackward),
      validators_{validate::TreeValidator(context_.source, context_.values),
                  validate::TreeValidator(context_.target, context_.values)} {}

std::set<ChangeId> DocumentCauses::find(ElementItem document) {
  ElementItem before = document;
  validators_[kOld].validate(before);
  faults_.clear();
  for (validate::ElementFault& fault : validators_[kNew].validate(document))
    faults_[fault.item].push_back(std::move(fault));
  add_ancestors(document, faults_);

  prove::Node root{prove::Node::Kind::kElement, context_.source.element(document.name),
                   context_.target.element(document.name)};
  // The validator takes an undeclared root that has xsi:type. The proof does not.
  if (!root.target) faults_[&document].push_back({validate::Fault::Kind::kElement, &document});
  if (root.source)
    visit_element(root, blame_.suspects().after({}, {}, {.to = &root}, &document.name), before, document);
  return std::exchange(causes_, {});
}

bool DocumentCauses::wants(ChangeId /*change*/, bool /*is_input_unusual*/) const { return true; }

void DocumentCauses::add(const Cause& cause) {
  if (cause.change == kNoChange) return;
  const ChangeId listed = judged_.deltas.listed_as(cause.change);
  if (judged_.changes[listed].verdict(kBackward) != prove::Verdict::kCompatible) causes_.insert(listed);
}

void DocumentCauses::visit_element(const prove::Node& element, const EnclosingChanges& enclosing,
                                   const ElementItem& before, const ElementItem& after) {
  using enum prove::Obligation::Kind;
  prove::Node choice{prove::Node::Kind::kTypeChoice, selected_for(before, element.source),
                     selected_for(after, element.target)};
  const EnclosingChanges inside =
      blame_.suspects().after(element, enclosing, {element.target ? &choice : nullptr}, nullptr);
  const prove::Node type{prove::Node::Kind::kType, choice.source, choice.target, type_of(before, element.source),
                         type_of(after, element.target)};
  const bool has_types = type.target && type.source_type && type.target_type;

  for (const validate::ElementFault& fault : faults_[&after]) {
    if (fault.kind == validate::Fault::Kind::kIdentity || fault.assertion) {
      const std::set<ChangeId>* changes = changes::find_in(judged_.by_constraint, {fault.constraint, fault.assertion});
      for (const ChangeId change : changes ? *changes : std::set<ChangeId>{}) add({change});
    } else if (fault.subject == language::xsi("nil")) {
      blame_.find_causes({element, {kNil}, enclosing}, *this);
    } else if (!element.target || (fault.kind == validate::Fault::Kind::kElement && element.target->abstract)) {
      blame_.find_causes({element, {kDeclared}, enclosing}, *this);
    } else if (type.source_type &&
               (fault.subject == language::xsi("type") || fault.kind == validate::Fault::Kind::kElement)) {
      const prove::Obligation obligation{.kind = before.attribute(language::xsi("type")) ? kTypeName : kConcrete,
                                         .subject = type.source_type->name};
      blame_.find_causes({choice, obligation, inside}, *this);
    } else if (has_types) {
      blame_.find_causes({type, obligation_at(type, fault), inside, &before}, *this);
    }
  }

  auto old_child = before.children.begin();
  for (const ElementItem& child : after.children) {
    if (has_types && (faults_.contains(&child) || !child.declaration)) visit_child(type, inside, *old_child, child);
    ++old_child;
  }
}

void DocumentCauses::visit_child(const prove::Node& type, EnclosingChanges enclosing, const ElementItem& before,
                                 const ElementItem& after) {
  prove::Edge edge{.name = &after.name,
                   .source_leaf = leaf_taking(type.source_type->particle, before),
                   .target_leaf = leaf_taking(type.target_type->particle, after)};
  // Then the parent's children are what fails.
  if (!edge.source_leaf || !edge.target_leaf) return;

  const auto node_for = [&](prove::Node::Kind kind, const QName& name) {
    return prove::Node{kind, &prove::declaration_under(context_.source, *edge.source_leaf, name),
                       &prove::declaration_under(context_.target, *edge.target_leaf, name)};
  };
  prove::Node element = node_for(prove::Node::Kind::kElement, after.name);
  // The validator reports an undeclared child of a strict wildcard at the parent. In the proof, it lacks xsi:type.
  if (!after.declaration && prove::needs_type_name(*element.target))
    faults_[&after].push_back({validate::Fault::Kind::kElement, &after});

  prove::Node wildcard;
  const prove::Node* parent = &type;
  if (edge.source_leaf->wildcard && edge.target_leaf->wildcard) {
    wildcard = node_for(prove::Node::Kind::kWildcard, {});
    const prove::Edge to_wildcard{.to = &wildcard, .source_leaf = edge.source_leaf, .target_leaf = edge.target_leaf};
    enclosing = blame_.suspects().after(type, enclosing, to_wildcard, nullptr);
    parent = &wildcard;
  }

  edge.to = &element;
  visit_element(element, blame_.suspects().after(*parent, enclosing, edge, &after.name), before, after);
}

prove::Obligation DocumentCauses::obligation_at(const prove::Node& type, const validate::ElementFault& fault) const {
  using enum prove::Obligation::Kind;
  if (fault.kind == validate::Fault::Kind::kChildren) return {kChildren};
  if (fault.subject.empty()) return {.kind = kValue, .value = prove::text_of(type)};
  if (!fault.item->attribute(fault.subject)) return {.kind = kRequired, .subject = fault.subject};

  const prove::AttributeUse source = schema::use_of_attribute(context_.source, *type.source_type, fault.subject);
  const prove::AttributeUse target = schema::use_of_attribute(context_.target, *type.target_type, fault.subject);
  return {.kind = target.is_allowed ? kValue : kAllowed,
          .subject = fault.subject,
          .value = prove::value_of(source, target)};
}

}  // namespace xsdlift::diff
