// Walks pairs of declarations from the roots, and lists the obligations that concern one element alone.
#pragma once

#include "prove/type_names.h"
#include "prove/value_rules.h"

namespace xsdlift::prove {

class GraphBuilder {
 public:
  GraphBuilder(ProofContext& context, ValueRules& value_rules) : context_(context), value_rules_(value_rules) {}

  // The first node is that of all documents. Without `roots`, every global element is one.
  std::deque<Node>& build(const std::vector<QName>& roots);

 private:
  // What of a declaration bears on its type's obligations.
  struct Traits {
    const Type* type = nullptr;
    const Element* identity = nullptr;  // Set if no other declaration is taken to be alike.
    unsigned blocked = 0;
    bool nillable = false;
    const Type* locally_declared = nullptr;

    auto operator<=>(const Traits&) const = default;
  };
  using Key = std::tuple<Node::Kind, Traits, Traits, const Type*, const Type*, const Selection*>;

  Node* node_for(const Key& key, Node node);
  Node* element_node(const Element& source, const Element* target, const Pair<const Type*>& locally_declared = {});
  Node* type_node(const Node& choice, const Type& source, const Type& target);
  Node* wildcard_node(const LeafMatch& match);
  void add_type_choice(Node& element, const Element& source, const Element& target, const Selection* selection);

  void add_roots(Node& documents, const std::vector<QName>& roots);
  void add_library(Node& documents);
  void add_child(Node& from, Edge edge, const Element& source, const Element& target);

  void expand_element(Node& node);
  void expand_type_choice(Node& node);
  void add_unnamed_type(Node& choice);
  void add_named_type(Node& choice, const Type& type);
  void expand_type(Node& node);
  void add_children(Node& node);
  void expand_wildcard(Node& node);

  bool can_have(const Node& choice, const Type& type);

  ProofContext& context_;
  ValueRules& value_rules_;
  TypeNames type_names_{context_.source};
  std::deque<Node> nodes_;
  std::map<Key, Node*> known_;
  std::map<std::tuple<bool, std::set<std::string>, std::set<QName>, schema::ProcessContents, schema::ProcessContents>,
           Node*>
      wildcards_;
  std::deque<Wildcard> shared_names_;
  std::deque<Selection> selections_;
};

}  // namespace xsdlift::prove
