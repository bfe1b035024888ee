// What two selectors, one of each side, pick inside one element.
#pragma once

#include "prove/graph_walk.h"
#include "schema/path_matcher.h"

namespace xsdlift::prove {

class SelectorWalk {
 public:
  // Where a selector starts.
  enum class Start {
    kAtScope,
    kAtFirstHolder,  // At the outermost element that has the constraint, which may lie around the scope or inside it.
    kAtEachHolder,   // At each element that has the constraint, from the scope inwards.
  };
  struct Selector {
    const IdentityConstraint* constraint = nullptr;
    Start start = Start::kAtScope;
  };
  struct SelectedElement {
    Position position;
    size_t visit;
    bool is_source;  // Which side selects it.
    bool is_target;
  };

  // Either selector may have no constraint.
  SelectorWalk(ProofContext& context, const Node& documents, const Position& scope, Selector source, Selector target,
               bool is_usual_only, size_t paths_per_node = 1);

  const std::vector<SelectedElement>& selected_elements() const { return selected_elements_; }
  // How many of the selected elements that pass the test one scope can hold; 2 stands for more too.
  unsigned most(const std::function<bool(const SelectedElement&)>& counts) const;
  // The same for the elements where the selector of that side starts.
  unsigned most_starts(bool of_source) const;
  // Whether each element that has one of the two constraints has the other too.
  bool have_same_holders() const;
  bool reaches_defect() const;

 private:
  static constexpr schema::PathMatcher::State kNotStarted = UINT32_MAX;

  struct Side {
    Selector selector;
    bool is_source;
    std::optional<schema::PathMatcher> matcher;

    bool is_held_by(const Node& element) const;
    schema::PathMatcher::State at_scope(const Node& element);
    schema::PathMatcher::State after(schema::PathMatcher::State state, const Position& child);
    bool selects(schema::PathMatcher::State state, const Node& element) const;
  };

  schema::PathMatcher::State state_on_arrival(const Node& documents, const Node& scope);

  ProofContext& context_;
  Side source_, target_;
  std::optional<GraphWalk> walk_;
  std::vector<SelectedElement> selected_elements_;
};

}  // namespace xsdlift::prove
