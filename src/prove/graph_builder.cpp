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

#include "prove/assertions.h"
#include "prove/equality.h"
#include "prove/selections.h"
#include "schema/roots.h"

namespace xsdlift::prove {
namespace {

using ObligationKind = Obligation::Kind;

constexpr const char* kNothingIsChecked = "the target skips it";

const char* rule_for_nil(const Element& source, const Element& target) {
  if (!source.nillable) return "no document has xsi:nil here";
  if (schema::is_undeclared(target)) return "without a declaration, xsi:nil is passed over";
  if (!target.nillable || schema::is_undeclared(source)) return nullptr;
  return can_be_nil(target) || !can_be_nil(source) ? "the element is still nillable" : nullptr;
}

// cvc-complex-type.5 of XSD 1.1
bool is_consistent(const Type& type, const Type* locally_declared) {
  return !locally_declared || type.derives_from(*locally_declared);
}

bool is_open_type(const Type& type) {
  return &type == &schema::builtins().any_type || &type == &schema::builtins().skipped_type;
}

}  // namespace

std::deque<Node>& GraphBuilder::build(const std::vector<QName>& roots) {
  Node& documents = nodes_.emplace_back();
  add_roots(documents, roots);
  if (roots.empty() && schema::is_library(context_.source)) add_library(documents);

  for (size_t next = 0; next < nodes_.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
    Node& node = nodes_[next];
    if (node.kind == Node::Kind::kElement) expand_element(node);
    if (node.kind == Node::Kind::kTypeChoice) expand_type_choice(node);
    if (node.kind == Node::Kind::kType) expand_type(node);
    if (node.kind == Node::Kind::kWildcard) expand_wildcard(node);
    node.edges.shrink_to_fit();
  }
  known_.clear();
  add_assertions(context_, nodes_);
  return nodes_;
}

Node* GraphBuilder::node_for(const Key& key, Node node) {
  Node*& known = known_[key];
  if (!known) known = &nodes_.emplace_back(std::move(node));
  return known;
}

Node* GraphBuilder::element_node(const Element& source, const Element* target,
                                 const Pair<const Type*>& locally_declared) {
  return node_for(
      {Node::Kind::kElement, {.identity = &source}, {.identity = target}, locally_declared[0], locally_declared[1], {}},
      {.kind = Node::Kind::kElement, .source = &source, .target = target, .locally_declared = locally_declared});
}

Node* GraphBuilder::type_node(const Node& choice, const Type& source, const Type& target) {
  const auto traits = [](const Element& each) {
    return Traits{.identity = each.value_constraint || schema::is_undeclared(each) ? &each : nullptr,
                  .nillable = each.nillable};
  };
  return node_for(
      {Node::Kind::kType, traits(*choice.source), traits(*choice.target), &source, &target, choice.selection},
      {Node::Kind::kType, choice.source, choice.target, &source, &target, nullptr, choice.selection});
}

Node* GraphBuilder::wildcard_node(const LeafMatch& match) {
  const Wildcard& source = *match.source->wildcard;
  const Wildcard& target = *match.target->wildcard;
  const Wildcard names = match.names ? *match.names : source.intersected(target);
  std::set<QName> exceptions = names.disallowed_names;
  exceptions.insert(names.defined_names.begin(), names.defined_names.end());
  Node*& known = wildcards_[{names.negated, names.namespaces, std::move(exceptions), source.process_contents,
                             target.process_contents}];
  if (known) return known;

  // Its declarations are those of a name that neither schema declares.
  return known = &nodes_.emplace_back(Node{.kind = Node::Kind::kWildcard,
                                           .source = &declaration_under(context_.source, source.process_contents, {}),
                                           .target = &declaration_under(context_.target, target.process_contents, {}),
                                           .names = &shared_names_.emplace_back(names)});
}

void GraphBuilder::add_roots(Node& documents, const std::vector<QName>& roots) {
  const std::vector<const Element*> likely = schema::document_elements(context_.source);
  const std::set<const Element*> likely_ones(likely.begin(), likely.end());
  for (const auto& [name, element] : context_.source.elements) {
    const bool counts = roots.empty() || std::ranges::count(roots, name) > 0;
    if (!counts || !context_.is_possible(*element)) continue;
    documents.edges.push_back({.to = element_node(*element, context_.target.element(name)),
                               .name = &element->name,
                               .rank = likely_ones.contains(element) ? Rank::kPlain : Rank::kInnerRoot});
  }
}

// A root without a declaration can name any type. Abstract types and groups are taken as if it could name them too.
void GraphBuilder::add_library(Node& documents) {
  const Element& root = schema::builtins().strictly_undeclared_element;
  Node& element = *element_node(root, &root);
  documents.edges.push_back({.to = &element, .name = context_.keep({"", "root"}), .risk = Risk::kOnlyInLibrary});

  const auto add = [&](ObligationKind kind, const QName& name, const Type& source, const Type* target) {
    context_.record(documents, {kind, target ? "the library still has it" : nullptr, name, Risk::kOnlyInLibrary});
    if (target) element.edges.push_back({.to = type_node(element, source, *target), .risk = Risk::kOnlyInLibrary});
  };
  for (const auto& [name, type] : context_.source.types) {
    if (type->abstract) add(ObligationKind::kTypeName, name, *type, context_.target.type(name));
  }

  const std::set<std::string> used = schema::used_groups(context_.source);
  for (const auto& [label, group] : context_.source.named_groups) {
    const auto target = context_.target.named_groups.find(label);
    const bool is_kept = target != context_.target.named_groups.end();
    if (!is_kept || !used.contains(label))
      add(ObligationKind::kGroupName, {"", label}, group, is_kept ? &target->second : nullptr);
  }
}

void GraphBuilder::add_child(Node& from, Edge edge, const Element& source, const Element& target) {
  if (!context_.is_possible(source)) return;

  if (needs_type_name(source)) edge.risk = Risk::kNeedlessXsiType;
  if (&source == &schema::builtins().undeclared_element && !schema::is_undeclared(target))
    edge.risk = Risk::kNameUnderLaxWildcard;
  const auto locally_declared = [&](const Particle* leaf) {
    return leaf && leaf->wildcard ? leaf->wildcard->locally_declared_type(*edge.name) : nullptr;
  };
  edge.to = element_node(source, &target, {locally_declared(edge.source_leaf), locally_declared(edge.target_leaf)});
  from.edges.push_back(edge);
}

void GraphBuilder::expand_element(Node& node) {
  const bool is_declared = node.target && !node.target->abstract;
  context_.record(node, {ObligationKind::kDeclared, is_declared ? "the element is declared" : nullptr});
  if (!node.target) return;
  context_.record(node, {ObligationKind::kNil, rule_for_nil(*node.source, *node.target)});

  if (node.source->alternatives.empty() && node.target->alternatives.empty())
    return add_type_choice(node, *node.source, *node.target, nullptr);
  for (SelectedPair& each : selectable_pairs(context_, *node.source, *node.target))
    add_type_choice(node, *each.source, *each.target, &selections_.emplace_back(std::move(each.selection)));
}

void GraphBuilder::add_type_choice(Node& element, const Element& source, const Element& target,
                                   const Selection* selection) {
  const auto traits = [](const Element& each) {
    return Traits{each.type, each.value_constraint || schema::is_undeclared(each) ? &each : nullptr, each.blocked,
                  each.nillable};
  };
  const auto [of_source, of_target] = element.locally_declared;
  element.edges.push_back(
      {node_for({Node::Kind::kTypeChoice, traits(source), traits(target), of_source, of_target, selection},
                {.kind = Node::Kind::kTypeChoice,
                 .source = &source,
                 .target = &target,
                 .selection = selection,
                 .locally_declared = element.locally_declared})});
}

bool GraphBuilder::can_have(const Node& choice, const Type& type) {
  const bool can_be_filled =
      context_.is_possible(type) ||
      (can_be_nil(*choice.source) && context_.generator.costs().of_attributes(type) != sample::kImpossible);
  return can_be_filled && !(choice.selection && selecting_case(context_, choice, type).is_impossible);
}

void GraphBuilder::add_unnamed_type(Node& choice) {
  const Type& source = *choice.source->type;
  const Type& target = *choice.target->type;
  if (needs_type_name(*choice.source) || source.abstract || !can_have(choice, source)) return;
  if (!schema::is_undeclared(*choice.source) && !is_consistent(source, choice.locally_declared[0])) return;

  const bool stays_consistent =
      schema::is_undeclared(*choice.target) || is_consistent(target, choice.locally_declared[1]);
  const bool is_concrete = !needs_type_name(*choice.target) && !target.abstract && stays_consistent;
  context_.record(choice, {.kind = ObligationKind::kConcrete,
                           .met_by = is_concrete ? "the declared type serves" : nullptr,
                           .type = &source});
  if (!needs_type_name(*choice.target) && !schema::is_error_type(target))
    choice.edges.push_back({type_node(choice, source, target)});
}

void GraphBuilder::add_named_type(Node& choice, const Type& type) {
  const std::optional<Risk> risk = risk_of_naming(*choice.source, type);
  const Type* target = is_skipped(*choice.target) ? &schema::builtins().skipped_type : context_.target.type(type.name);
  const bool is_allowed = is_skipped(*choice.target) || (schema::can_name_type(*choice.target, target) &&
                                                         is_consistent(*target, choice.locally_declared[1]));
  const char* rule = is_allowed ? "xsi:type can still name it" : nullptr;
  context_.record(
      choice, {.kind = ObligationKind::kTypeName, .met_by = rule, .subject = type.name, .risk = risk, .type = &type});

  const bool is_like_unnamed = &type == choice.source->type && target == choice.target->type && !choice.edges.empty();
  // Only the schema makes a value an ID or an IDREF. In all else these types are xs:NCName, or a list of it.
  const bool is_builtin_identity = type.is_builtin() && schema::id_role_of(type) != schema::IdRole::kNone;
  if (!is_allowed || is_like_unnamed || is_builtin_identity) return;

  choice.edges.push_back(
      {.to = type_node(choice, type, *target), .risk = risk, .rank = Rank::kNamedType, .names_type = true});
}

void GraphBuilder::expand_type_choice(Node& node) {
  add_unnamed_type(node);

  // A skipped element may have any text in xsi:type.
  if (is_skipped(*node.source)) {
    const char* rule = is_skipped(*node.target) ? kNothingIsChecked : nullptr;
    return context_.record(node, {ObligationKind::kTypeName, rule, {"", "missing"}, Risk::kNeedlessXsiType});
  }

  // Naming xs:anyType itself breaks then, and no other name is any more usual.
  const bool loses_any_type = node.source->type == &schema::builtins().any_type && !is_open_type(*node.target->type) &&
                              !node.locally_declared[0];
  for (const Type* type : loses_any_type ? std::vector{node.source->type} : type_names_.for_element(*node.source)) {
    if (is_consistent(*type, node.locally_declared[0]) && can_have(node, *type)) add_named_type(node, *type);
  }
}

void GraphBuilder::expand_type(Node& node) {
  const bool is_checked = !is_skipped(*node.target);
  if (is_checked) value_rules_.add_attributes(node);

  // Without a declaration nothing is nil, so the empty content has to be valid.
  if (is_checked && can_be_nil(*node.source) && schema::is_undeclared(*node.target)) {
    const bool can_be_empty =
        node.target_type->particle.can_be_empty() && value_rules_.accepts_empty_element(text_of(node).target);
    context_.record(node, {ObligationKind::kNil, can_be_empty ? "the target type may be empty" : nullptr});
  }

  const bool is_unfillable = is_fixed(*node.source) && !node.source_type->particle.can_be_empty();
  if (!context_.is_possible(*node.source_type) || is_unfillable) return;
  if (is_checked) value_rules_.add_text(node);
  add_children(node);
}

void GraphBuilder::add_children(Node& node) {
  const Particle& source_model = model_of(*node.source, *node.source_type);
  const Particle& target_model = model_of(*node.target, *node.target_type);
  if (source_model.children.empty() && !source_model.open_content && target_model.can_be_empty()) {
    return context_.record(node, {ObligationKind::kChildren, "there are no children, and none is needed"});
  }

  ChildSequences& sequences = context_.children_of(node);
  Obligation children{ObligationKind::kChildren};
  if (sequences.are_same()) {
    children.met_by = "the content models are the same";
  } else if (&target_model == &node.target_type->particle && is_open_type(*node.target_type)) {
    children.met_by = "the target type takes any children";
  } else if (sequences.refused_children(ChildSequences::Extent::kAll).none()) {
    children.met_by = "the target content model includes this one";
  } else if (sequences.refused_children(ChildSequences::Extent::kUsual).none()) {
    children.risk = sequences.risk_of_wildcard();
  }
  context_.record(node, std::move(children));

  // Anything may stand in an open type, so one usual break is as good as all.
  const auto is_usual_break = [](const Obligation& each) {
    return !each.risk && each.kind != ObligationKind::kDefault;
  };
  if (is_open_type(*node.source_type) && !node.selection && std::ranges::any_of(node.failed, is_usual_break)) return;

  for (const LeafMatch& match : sequences.matches()) {
    const auto& [source_leaf, target_leaf, name, names] = match;
    const Edge edge{.name = name, .source_leaf = source_leaf, .target_leaf = target_leaf};
    if (name) {
      add_child(node, edge, declaration_under(context_.source, *source_leaf, *name),
                declaration_under(context_.target, *target_leaf, *name));
    } else {
      node.edges.push_back(edge);
      node.edges.back().to = wildcard_node(match);
    }
  }
}

void GraphBuilder::expand_wildcard(Node& node) {
  const auto is_taken = [&](const QName& name) {
    return context_.source.element(name) || context_.target.element(name) || !node.names->admits(name);
  };
  const std::vector<std::string> classes = language::namespace_classes({node.names});
  const auto ns = std::ranges::find_if(classes, [&](const std::string& each) { return node.names->admits(each); });
  if (ns == classes.end()) return;
  add_child(node, {.name = context_.keep(language::undeclared_name(*ns, is_taken)), .is_any_name = true}, *node.source,
            *node.target);
  if (is_skipped(*node.source) && is_skipped(*node.target)) return;

  const auto governing = [](const Schema& schema, const Element& undeclared, const QName& name) -> const Element& {
    const Element* global = is_skipped(undeclared) ? nullptr : schema.element(name);
    return global ? *global : undeclared;
  };
  for (const Schema* schema : {&context_.source, &context_.target}) {
    for (const Element* global : schema->elements_in_order) {
      const QName& name = global->name;
      if (!node.names->admits(name) || (schema != &context_.source && context_.source.element(name))) continue;
      add_child(node, {.name = &name}, governing(context_.source, *node.source, name),
                governing(context_.target, *node.target, name));
    }
  }
}

}  // namespace xsdlift::prove
