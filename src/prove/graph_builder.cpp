// Take a document that is valid under the source schema, and validate it under the target. By induction from the root,
// each element is governed by a pair of declarations that has a node here: the root by add_roots, and a child because
// its parent's children are accepted and ChildSequences::matches misses no pair of leaves. The element then has a type
// on each side, declared or named in xsi:type, and that pair has a node too. The obligations at these nodes are the
// clauses of cvc-elt and cvc-complex-type. So if all are met, only IDs and identity constraints are left, which ids.cpp
// and constraints.cpp take up.
//
// Parts that no document can have get no node. In two places the walk stops early, where a node is refuted so plainly
// that nothing inside it could make the verdict worse.
#include "prove/graph_builder.h"

#include <algorithm>

#include "prove/equality.h"
#include "prove/uninterpreted.h"
#include "schema/roots.h"

namespace xsdlift {
namespace {

using Duty = Obligation::Kind;

constexpr const char* kNothingIsChecked = "the other side skips it";

const char* rule_for_nil(const Element& own, const Element& other) {
  if (!own.nillable) return "no document has xsi:nil here";
  if (is_undeclared(other)) return "without a declaration, xsi:nil is passed over";
  if (!other.nillable || is_undeclared(own)) return nullptr;
  return can_be_nil(other) || !can_be_nil(own) ? "the element is still nillable" : nullptr;
}

bool is_open_type(const Type& type) { return &type == &builtins().any_type || &type == &builtins().skipped_type; }

}  // namespace

std::deque<Node>& GraphBuilder::build(const std::vector<QName>& roots) {
  Node& documents = nodes_.emplace_back();
  add_roots(documents, roots);
  if (roots.empty() && is_library(context_.own)) add_library(documents);

  for (size_t next = 0; next < nodes_.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
    Node& node = nodes_[next];
    add_seen(node);
    if (node.kind == Node::Kind::kElement) expand_element(node);
    if (node.kind == Node::Kind::kTypeChoice) expand_type_choice(node);
    if (node.kind == Node::Kind::kType) expand_type(node);
    if (node.kind == Node::Kind::kWildcard) expand_wildcard(node);
    node.edges.shrink_to_fit();
  }
  known_.clear();
  return nodes_;
}

Node* GraphBuilder::node_for(const Key& key, Node node) {
  Node*& known = known_[key];
  if (!known) known = &nodes_.emplace_back(std::move(node));
  return known;
}

Node* GraphBuilder::element_node(const Element& own, const Element* other) {
  return node_for({Node::Kind::kElement, {.identity = &own}, {.identity = other}, {}, {}},
                  {Node::Kind::kElement, &own, other});
}

Node* GraphBuilder::type_node(const Node& choice, const Type& own, const Type& other) {
  const auto traits = [](const Element& each) {
    return Traits{.identity = each.preset || is_undeclared(each) ? &each : nullptr, .nillable = each.nillable};
  };
  return node_for({Node::Kind::kType, traits(*choice.own), traits(*choice.other), &own, &other},
                  {Node::Kind::kType, choice.own, choice.other, &own, &other});
}

Node* GraphBuilder::wildcard_node(const Wildcard& own, const Wildcard& other) {
  const Wildcard names = own.intersected(other);
  Node*& known = wildcards_[{names.negated, names.namespaces, own.process, other.process}];
  if (known) return known;

  // Its declarations are those of a name that neither schema declares.
  return known = &nodes_.emplace_back(Node{.kind = Node::Kind::kWildcard,
                                           .own = &declaration_under(context_.own, own.process, {}),
                                           .other = &declaration_under(context_.other, other.process, {}),
                                           .names = &shared_names_.emplace_back(names)});
}

void GraphBuilder::add_roots(Node& documents, const std::vector<QName>& roots) {
  const std::vector<const Element*> likely = document_elements(context_.own);
  const std::set<const Element*> likely_ones(likely.begin(), likely.end());
  for (const auto& [name, element] : context_.own.elements) {
    const bool counts = roots.empty() || std::ranges::count(roots, name) > 0;
    if (!counts || !context_.is_possible(*element)) continue;
    documents.edges.push_back({.to = element_node(*element, context_.other.element(name)),
                               .name = &element->name,
                               .rank = likely_ones.contains(element) ? Rank::kPlain : Rank::kInnerRoot});
  }
}

// A root without a declaration can name any type. Abstract types and groups are taken as if it could name them too.
void GraphBuilder::add_library(Node& documents) {
  const Element& root = builtins().strictly_undeclared_element;
  Node& element = *element_node(root, &root);
  documents.edges.push_back({.to = &element, .name = context_.keep({"", "root"}), .unusual = Risk::kOnlyInLibrary});

  const auto add = [&](Duty duty, const QName& name, const Type& own, const Type* other) {
    context_.record(documents, {duty, other ? "the library still has it" : nullptr, name, Risk::kOnlyInLibrary});
    if (other) element.edges.push_back({.to = type_node(element, own, *other), .unusual = Risk::kOnlyInLibrary});
  };
  for (const auto& [name, type] : context_.own.types) {
    if (type->abstract) add(Duty::kTypeName, name, *type, context_.other.type(name));
  }

  const std::set<std::string> used = used_groups(context_.own);
  for (const auto& [label, group] : context_.own.named_groups) {
    const auto other = context_.other.named_groups.find(label);
    const bool is_kept = other != context_.other.named_groups.end();
    if (!is_kept || !used.contains(label))
      add(Duty::kGroupName, {"", label}, group, is_kept ? &other->second : nullptr);
  }
}

void GraphBuilder::add_seen(Node& node) {
  for (const Unsupported* construct : own_constructs_at(context_, node)) {
    for (const QName& name : construct->names) add_seen(node, name);
    for (const Wildcard& each : construct->wildcards) node.seen.push_back(wildcard_node(each, each));
    if (construct->sees_global_names && !same_global_names(context_.own, context_.other)) node.sees_difference = true;
  }
}

void GraphBuilder::add_seen(Node& node, const QName& name) {
  const auto see = [&](const Element* own, const Element* other) {
    if (own && other) node.seen.push_back(element_node(*own, other));
    if (!own != !other) node.sees_difference = true;
  };
  const auto bearer = [&](const Type* type) {
    return type ? &bearers_.try_emplace(type, Element{.name = name, .type = type}).first->second : nullptr;
  };
  const auto group_in = [](const Schema& schema, const std::string& label) {
    return schema.named_groups.contains(label) ? &schema.named_groups.at(label) : nullptr;
  };

  const Schema& own = context_.own;
  const Schema& other = context_.other;
  see(own.element(name), other.element(name));
  if (own.element(name) && other.element(name)) {
    const std::vector<const Element*>& members = own.element(name)->stand_ins;
    if (!std::ranges::equal(members, other.element(name)->stand_ins, {}, &Element::name, &Element::name))
      node.sees_difference = true;
    for (const Element* each : members) see(each, other.element(each->name));
  }
  if (own.type(name) != other.type(name) || own.type(name) == &builtins().any_type)
    see(bearer(own.type(name)), bearer(other.type(name)));
  for (const std::string& label : {"group " + name.expanded(), "attributeGroup " + name.expanded()})
    see(bearer(group_in(own, label)), bearer(group_in(other, label)));
  if (!same_attribute(own.attribute(name), other.attribute(name))) node.sees_difference = true;
}

void GraphBuilder::add_child(Node& from, Edge edge, const Element& own, const Element& other) {
  if (!context_.is_possible(own)) return;

  if (needs_type_name(own)) edge.unusual = Risk::kNeedlessXsiType;
  if (&own == &builtins().undeclared_element && !is_undeclared(other)) edge.unusual = Risk::kNameUnderLaxWildcard;
  edge.to = element_node(own, &other);
  from.edges.push_back(edge);
}

void GraphBuilder::expand_element(Node& node) {
  const bool is_declared = node.other && !node.other->abstract;
  context_.record(node, {Duty::kDeclared, is_declared ? "the element is declared" : nullptr});
  if (!node.other) return;
  context_.record(node, {Duty::kNil, rule_for_nil(*node.own, *node.other)});

  const auto traits = [](const Element& each) {
    return Traits{each.type, each.preset || is_undeclared(each) ? &each : nullptr, each.blocked, each.nillable};
  };
  const Key key{Node::Kind::kTypeChoice, traits(*node.own), traits(*node.other), {}, {}};
  node.edges.push_back({node_for(key, {Node::Kind::kTypeChoice, node.own, node.other})});
}

bool GraphBuilder::can_have(const Element& element, const Type& type) {
  return context_.is_possible(type) ||
         (can_be_nil(element) && context_.generator.costs().of_attributes(type) != kImpossible);
}

void GraphBuilder::add_unnamed_type(Node& choice) {
  const Type& own = *choice.own->type;
  const Type& other = *choice.other->type;
  if (needs_type_name(*choice.own) || own.abstract || !can_have(*choice.own, own)) return;

  const bool is_concrete = !needs_type_name(*choice.other) && !other.abstract;
  context_.record(
      choice, {.kind = Duty::kConcrete, .met_by = is_concrete ? "the declared type serves" : nullptr, .type = &own});
  if (!needs_type_name(*choice.other)) choice.edges.push_back({type_node(choice, own, other)});
}

void GraphBuilder::add_named_type(Node& choice, const Type& type) {
  const std::optional<Risk> unusual = unusual_to_name(*choice.own, type);
  const Type* other = is_skipped(*choice.other) ? &builtins().skipped_type : context_.other.type(type.name);
  const bool is_allowed = is_skipped(*choice.other) || can_name_type(*choice.other, other);
  const char* rule = is_allowed ? "xsi:type can still name it" : nullptr;
  context_.record(choice,
                  {.kind = Duty::kTypeName, .met_by = rule, .subject = type.name, .unusual = unusual, .type = &type});

  const bool is_like_unnamed = &type == choice.own->type && other == choice.other->type && !choice.edges.empty();
  // Only the schema makes a value an ID or an IDREF. In all else these types are xs:NCName, or a list of it.
  const bool is_builtin_identity = type.is_builtin() && identity_of(type) != Identity::kNone;
  if (!is_allowed || is_like_unnamed || is_builtin_identity) return;

  choice.edges.push_back(
      {.to = type_node(choice, type, *other), .unusual = unusual, .rank = Rank::kNamedType, .names_type = true});
}

void GraphBuilder::expand_type_choice(Node& node) {
  add_unnamed_type(node);

  // A skipped element may have any text in xsi:type.
  if (is_skipped(*node.own)) {
    const char* rule = is_skipped(*node.other) ? kNothingIsChecked : nullptr;
    return context_.record(node, {Duty::kTypeName, rule, {"", "missing"}, Risk::kNeedlessXsiType});
  }

  // Naming xs:anyType itself breaks then, and no other name is any more usual.
  const bool loses_any_type = node.own->type == &builtins().any_type && !is_open_type(*node.other->type);
  for (const Type* type : loses_any_type ? std::vector{node.own->type} : type_names_.for_element(*node.own)) {
    if (can_have(*node.own, *type)) add_named_type(node, *type);
  }
}

void GraphBuilder::expand_type(Node& node) {
  const bool is_checked = !is_skipped(*node.other);
  if (is_checked) value_rules_.add_attributes(node);

  // Without a declaration nothing is nil, so the empty content has to be valid.
  if (is_checked && can_be_nil(*node.own) && is_undeclared(*node.other)) {
    const bool can_be_empty =
        node.other_type->particle.can_be_empty() && value_rules_.accepts_empty_element(text_of(node).other);
    context_.record(node, {Duty::kNil, can_be_empty ? "the other type may be empty" : nullptr});
  }

  const bool is_unfillable = is_fixed(*node.own) && !node.own_type->particle.can_be_empty();
  if (!context_.is_possible(*node.own_type) || is_unfillable) return;
  if (is_checked) value_rules_.add_text(node);
  add_children(node);
}

void GraphBuilder::add_children(Node& node) {
  const Particle& own_model = model_of(*node.own, *node.own_type);
  const Particle& other_model = model_of(*node.other, *node.other_type);
  if (own_model.children.empty() && other_model.can_be_empty()) {
    return context_.record(node, {Duty::kChildren, "there are no children, and none is needed"});
  }

  ChildSequences& sequences = context_.children_of(node);
  Obligation children{Duty::kChildren};
  if (sequences.are_same()) {
    children.met_by = "the content models are the same";
  } else if (&other_model == &node.other_type->particle && is_open_type(*node.other_type)) {
    children.met_by = "the other type takes any children";
  } else if (sequences.gap(ChildSequences::Extent::kAll).none()) {
    children.met_by = "the other content model includes this one";
  } else if (sequences.gap(ChildSequences::Extent::kUsual).none()) {
    children.unusual = sequences.why_unusual();
  }
  context_.record(node, std::move(children));

  // Anything may stand in an open type, so one usual break is as good as all.
  const auto is_usual_break = [](const Obligation& each) { return !each.unusual && each.kind != Duty::kDefault; };
  if (is_open_type(*node.own_type) && std::ranges::any_of(node.unmet, is_usual_break)) return;

  for (const auto& [own_leaf, other_leaf, name] : sequences.matches()) {
    const Edge edge{.name = name, .own_leaf = own_leaf, .other_leaf = other_leaf};
    if (name) {
      add_child(node, edge, declaration_under(context_.own, *own_leaf, *name),
                declaration_under(context_.other, *other_leaf, *name));
    } else {
      node.edges.push_back(edge);
      node.edges.back().to = wildcard_node(*own_leaf->wildcard, *other_leaf->wildcard);
    }
  }
}

void GraphBuilder::expand_wildcard(Node& node) {
  const auto is_global = [&](const QName& name) { return context_.own.element(name) || context_.other.element(name); };
  const std::vector<std::string> classes = namespace_classes({node.names});
  const auto ns = std::ranges::find_if(classes, [&](const std::string& each) { return node.names->admits(each); });
  if (ns == classes.end()) return;
  add_child(node, {.name = context_.keep(undeclared_name(*ns, is_global)), .is_any_name = true}, *node.own,
            *node.other);
  if (is_skipped(*node.own) && is_skipped(*node.other)) return;

  const auto governing = [](const Schema& schema, const Element& undeclared, const QName& name) -> const Element& {
    const Element* global = is_skipped(undeclared) ? nullptr : schema.element(name);
    return global ? *global : undeclared;
  };
  for (const Schema* schema : {&context_.own, &context_.other}) {
    for (const Element* global : schema->elements_in_order) {
      const QName& name = global->name;
      if (!node.names->admits(name.ns) || (schema != &context_.own && context_.own.element(name))) continue;
      add_child(node, {.name = &name}, governing(context_.own, *node.own, name),
                governing(context_.other, *node.other, name));
    }
  }
}

}  // namespace xsdlift
