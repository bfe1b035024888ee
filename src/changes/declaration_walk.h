// Compares the declarations that stand at the same place of a document, and records their changes.
#pragma once

#include "changes/value_changes.h"

namespace xsdlift::changes {

class DeclarationWalk {
 public:
  enum class Order { kShortestFirst, kPlainestFirst };

  DeclarationWalk(Recorder& recorder, const std::vector<QName>& roots, Order order);

  // Says whether a path led through xsi:type or an abstract element.
  bool run();

 private:
  void walk_from_roots();
  void compare_queued();
  void compare_indirect_paths();
  void visit(const Pair<const Element*>& elements, const std::string& parent);
  ChangeId global_element(const QName& name, const std::string& parent);
  void global_attribute(const QName& name);
  void unreached_types();
  void unused_groups();
  void note_wildcards(const Type& type, const std::string& path);

  void compare_elements(const Pair<const Element*>& elements);
  ChangeId compare_element_types(const Pair<const Element*>& elements, const TypeDelta* inside,
                                 const std::string& path);
  void compare_nameable_types(const Pair<const Element*>& elements, bool has_own_cause,
                              const std::string& element_path);
  const TypeDelta& compare_types(const Pair<const Type*>& types, const std::string& path);
  void compare_text(const Pair<const Type*>& types, const std::string& path, TypeDelta& delta);
  void compare_content(const Pair<const Type*>& types, const std::string& path, TypeDelta& delta);
  ChangeId membership(const Edit& edit, const std::string& parent);

  Recorder& recorder_;
  Deltas& deltas_;
  const Pair<const Schema*>& schemas_;
  const std::vector<QName>& roots_;
  Order order_;
  ValueChanges values_;

  std::deque<Pair<const Element*>> queue_;
  std::deque<std::function<void()>> named_types_;
  std::deque<Pair<const Element*>> abstract_elements_;
  bool has_indirect_paths_ = false;

  // Under --root, only wildcards let documents reach the other global declarations.
  std::vector<std::pair<const Wildcard*, std::string>> element_wildcards_;
  std::vector<const Wildcard*> attribute_wildcards_;
  std::set<std::pair<bool, std::set<std::string>>> seen_element_wildcards_, seen_attribute_wildcards_;
};

}  // namespace xsdlift::changes
