// The rules by which one identity constraint of the target holds at one element.
#pragma once

#include "prove/field_values.h"
#include "prove/selector_walk.h"

namespace xsdlift::prove {

// The fields of each element, found once.
class FieldCache {
 public:
  explicit FieldCache(ProofContext& context) : context_(context) {}

  const FieldFindings& of(const Position& selected, const schema::NodePaths& paths, bool is_usual_only);

 private:
  ProofContext& context_;
  std::map<std::pair<const Node*, bool>, std::list<std::pair<const schema::NodePaths*, FieldFindings>>> fields_;
};

// A part of a document at which a rule fails.
struct Obstacle {
  const Node* element;
  const Node* type = nullptr;  // Null if the element itself is the obstacle, and not a field in it.
  QName attribute;

  static Obstacle at(const FieldNode& node) { return {node.position.element, &node.type_node(), node.attribute}; }
  auto operator<=>(const Obstacle&) const = default;
};

class ConstraintRules {
 public:
  ConstraintRules(ProofContext& context, FieldCache& fields, FieldValues& values, const Node& documents,
                  const Position& scope, const IdentityConstraint& constraint, bool is_usual_only);

  // Empty if the constraint holds, given that `premise` of the source does. That may be null.
  std::vector<Obstacle> obstacles(const IdentityConstraint* premise);
  // For a keyref: the attributes without a declaration that it can find, but `premise` cannot. We pass over them.
  std::vector<Obstacle> untyped_references(const IdentityConstraint* premise);

 private:
  using SelectedElement = SelectorWalk::SelectedElement;
  using Nodes = std::vector<const FieldNode*>;

  const FieldFindings& field(const SelectedElement& selected, const schema::NodePaths& paths) {
    return fields_.of(selected.position, paths, is_usual_only_);
  }
  bool can_be_complete(const SelectedElement& selected, const IdentityConstraint& constraint);
  Nodes nodes_of(const std::vector<const SelectedElement*>& selected_elements, const schema::NodePaths& paths);
  bool is_in_premise(const SelectedElement& selected, const schema::NodePaths& paths) const;

  void check_form(const SelectedElement& selected, const schema::NodePaths& paths);
  void check_presence(const SelectedElement& selected, const schema::NodePaths& paths);
  void check_uniqueness(const SelectorWalk& selection, const std::vector<const SelectedElement*>& complete);
  bool is_unique_by_id(const std::vector<const SelectedElement*>& complete, const schema::NodePaths& paths);
  void check_covered(const std::vector<const SelectedElement*>& complete);
  void check_references(const std::vector<const SelectedElement*>& complete);
  bool refers_to_itself();
  void check_keys(const SelectorWalk& keys, const std::vector<const SelectedElement*>& references);
  void check_all_pairs(const Nodes& first, const Nodes& second,
                       bool (FieldValues::*holds)(const FieldNode&, const FieldNode&));

  void add_obstacle(const FieldNode& node) { obstacles_.push_back(Obstacle::at(node)); }
  void add_obstacle(const Position& element) { obstacles_.push_back({element.element}); }

  ProofContext& context_;
  FieldCache& fields_;
  FieldValues& values_;
  const Node& documents_;
  const Position& scope_;
  const IdentityConstraint& constraint_;
  bool is_usual_only_;

  const IdentityConstraint* premise_ = nullptr;
  std::vector<Obstacle> obstacles_;
};

bool has_field(const IdentityConstraint& constraint, const schema::NodePaths& paths);

}  // namespace xsdlift::prove
