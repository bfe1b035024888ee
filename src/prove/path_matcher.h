// A selector or field as an automaton over element names, built as names come.
#pragma once

#include <unordered_map>

#include "schema/model.h"

namespace xsdlift {

class PathMatcher {
 public:
  using State = uint32_t;
  static constexpr State kDead = 0;  // Nothing further inside can match.

  explicit PathMatcher(const NodePaths& paths);

  // At the element where the paths start.
  State start() const { return start_; }
  // At a child. The name must outlive the matcher.
  State after(State state, const QName* name);
  // For paths that start at several elements on the way.
  State either(State a, State b);

  // The alternatives whose element steps end here. One may stand for others that have the same attribute.
  std::vector<const NodePath*> ending(State state) const;
  bool selects(State state) const { return !ending(state).empty(); }
  std::vector<NodePath::Step> steps() const;

 private:
  using Progress = std::set<std::pair<size_t, size_t>>;  // Alternatives, each with a number of steps that have matched.

  State number_of(const Progress& progress);
  void advance(size_t path, size_t matched, const QName& name, Progress& progress) const;

  const NodePaths& paths_;
  std::multimap<std::string, size_t> starting_anywhere_;  // By the local name of the first step; "" for any.
  std::vector<Progress> states_;
  std::map<Progress, State> numbers_;
  std::vector<std::unordered_map<const QName*, State>> next_;
  State start_;
};

// Whether they have the same alternatives.
bool same_paths(const NodePaths& a, const NodePaths& b);

}  // namespace xsdlift
