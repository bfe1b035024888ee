// What two selectors, one of each side, pick inside one element.
#pragma once

#include "prove/reach.h"
#include "schema/path_matcher.h"

namespace xsdlift {

class SelectorWalk {
 public:
  // Where a selector starts.
  enum class Start {
    kAtScope,
    kAtFirstHolder,  // At the outermost element that has the constraint, which may lie around the scope or inside it.
    kAtEachHolder,   // At each element that has the constraint, from the scope inwards.
  };
  struct Selector {
    const Constraint* constraint = nullptr;
    Start start = Start::kAtScope;
  };
  struct Target {
    Position position;
    size_t visit;
    bool is_own;  // Which side selects it.
    bool is_other;
  };

  // Either selector may have no constraint.
  SelectorWalk(ProofContext& context, const Node& documents, const Position& scope, Selector own, Selector other,
               bool is_usual_only, size_t ways = 1);

  const std::vector<Target>& targets() const { return targets_; }
  // How many of the selected elements that pass the test one scope can hold; 2 stands for more too.
  unsigned most(const std::function<bool(const Target&)>& counts) const;
  // The same for the elements where the selector of that side starts.
  unsigned most_starts(bool of_own) const;
  // Whether each element that has one of the two constraints has the other too.
  bool have_same_holders() const;
  bool reaches_defect() const;

 private:
  static constexpr PathMatcher::State kNotStarted = UINT32_MAX;

  struct Side {
    Selector selector;
    bool is_own;
    std::optional<PathMatcher> matcher;

    bool is_held_by(const Node& element) const;
    PathMatcher::State at_scope(const Node& element);
    PathMatcher::State after(PathMatcher::State state, const Position& child);
    bool selects(PathMatcher::State state, const Node& element) const;
  };

  PathMatcher::State state_on_arrival(const Node& documents, const Node& scope);

  ProofContext& context_;
  Side own_, other_;
  std::optional<Reach> walk_;
  std::vector<Target> targets_;
};

}  // namespace xsdlift
