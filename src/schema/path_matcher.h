// Evaluates the selectors and fields of identity constraints, for the validator, the proof and generated documents.
//
// It is an automaton over element names, built by the subset construction as names come. A state is the set of the
// alternatives that may still match, each with the number of its steps that have matched. For ".//a/b | c", the start
// is {.//a/b: 0, c: 0}. The child "a" leads to {.//a/b: 0 and 1}, and its child "b" is selected.
#pragma once

#include <unordered_map>

#include "schema/model.h"

namespace xsdlift::schema {

class PathMatcher {
 public:
  using State = uint32_t;
  static constexpr State kDead = 0;  // Nothing further inside can match.

  // An alternative whose element steps have all matched.
  struct Match {
    size_t expression;                    // Its position in the list that the matcher was given.
    const NodePath::NameTest* attribute;  // Null if it selects the element itself.
  };

  // Several selectors or fields, run at once. They must outlive the matcher.
  explicit PathMatcher(const std::vector<const NodePaths*>& expressions);
  explicit PathMatcher(const NodePaths& expression) : PathMatcher(std::vector{&expression}) {}
  PathMatcher(const PathMatcher&) = delete;

  // At the context element.
  State start() const { return start_; }
  // At a child. The name must outlive the matcher.
  State after(State state, const QName* name);
  // For expressions that start at several ancestors.
  State either(State a, State b);

  // In the order of the expressions. Alternatives of one expression that end alike give one match.
  const std::vector<Match>& matches(State state) const { return states_[state].matches; }
  bool selects(State state) const { return !matches(state).empty(); }
  std::vector<NodePath::NameTest> steps() const;

 private:
  // Alternatives, each with the number of its steps that have matched.
  using Positions = std::set<std::pair<size_t, size_t>>;

  struct Alternative {
    const NodePath* path;
    size_t expression;
    size_t first_alike;  // The first alternative of the expression that has steps, and the same attribute.
  };
  struct StateData {
    const Positions* positions;
    std::vector<Match> matches;
    std::unordered_map<const QName*, State> next;
  };

  State state_for(const Positions& positions);
  void advance(size_t alternative, size_t matched, const QName& name, Positions& positions) const;

  std::vector<Alternative> alternatives_;
  std::multimap<std::string, size_t> at_any_depth_;  // By the local name of the first step; "" for any.
  std::deque<StateData> states_;
  std::map<Positions, State> numbers_;
  State start_ = kDead;
};

// Whether they have the same alternatives.
bool same_paths(const NodePaths& a, const NodePaths& b);

}  // namespace xsdlift::schema
