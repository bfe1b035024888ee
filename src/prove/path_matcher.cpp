#include "prove/path_matcher.h"

#include <algorithm>

namespace xsdlift {

PathMatcher::PathMatcher(const NodePaths& paths) : paths_(paths), start_(number_of({})) {
  Progress progress;
  for (size_t path = 0; path < paths.size(); ++path) progress.emplace(path, 0);
  start_ = number_of(progress);
}

PathMatcher::State PathMatcher::number_of(const Progress& progress) {
  const auto [entry, is_new] = numbers_.try_emplace(progress, static_cast<State>(states_.size()));
  if (is_new) {
    states_.push_back(progress);
    next_.emplace_back();
  }
  return entry->second;
}

PathMatcher::State PathMatcher::after(State state, const QName* name) {
  if (const auto known = next_[state].find(name); known != next_[state].end()) return known->second;

  Progress progress;
  for (const auto& [path, matched] : states_[state]) {
    const std::vector<NodePath::Step>& steps = paths_[path].steps;
    if (matched == 0 && paths_[path].any_depth) progress.emplace(path, 0);
    if (matched < steps.size() && steps[matched].matches(*name)) progress.emplace(path, matched + 1);
  }
  const State next = number_of(progress);
  return next_[state][name] = next;
}

PathMatcher::State PathMatcher::either(State a, State b) {
  Progress progress = states_[a];
  progress.insert(states_[b].begin(), states_[b].end());
  return number_of(progress);
}

std::vector<const NodePath*> PathMatcher::ending(State state) const {
  std::vector<const NodePath*> found;
  for (const auto& [path, matched] : states_[state]) {
    if (matched == paths_[path].steps.size()) found.push_back(&paths_[path]);
  }
  return found;
}

std::vector<NodePath::Step> PathMatcher::steps() const {
  std::vector<NodePath::Step> all;
  for (const NodePath& path : paths_) all.insert(all.end(), path.steps.begin(), path.steps.end());
  return all;
}

bool same_paths(const NodePaths& a, const NodePaths& b) { return std::ranges::is_permutation(a, b); }

}  // namespace xsdlift
