// A real selector can have hundreds of alternatives that start with ".//". So a state does not list these, but has one
// mark for them all, and alternatives that have matched in full are told apart only by their attribute.
#include "prove/path_matcher.h"

#include <algorithm>

namespace xsdlift {
namespace {

constexpr std::pair<size_t, size_t> kAtAnyDepth{SIZE_MAX, 0};

}  // namespace

PathMatcher::PathMatcher(const NodePaths& paths) : paths_(paths), start_(number_of({})) {
  Progress progress;
  for (size_t at = 0; at < paths.size(); ++at) {
    const NodePath& path = paths[at];
    if (path.any_depth) starting_anywhere_.emplace(path.steps.empty() ? "" : path.steps[0].local, at);
    if (!path.any_depth || path.steps.empty()) progress.emplace(at, 0);
    if (path.any_depth) progress.insert(kAtAnyDepth);
  }
  start_ = number_of(progress);
}

void PathMatcher::advance(size_t path, size_t matched, const QName& name, Progress& progress) const {
  const std::vector<NodePath::Step>& steps = paths_[path].steps;
  if (steps.empty() && paths_[path].any_depth) progress.emplace(path, 0);
  if (matched == steps.size() || !steps[matched].matches(name)) return;

  if (matched + 1 < steps.size()) {
    progress.emplace(path, matched + 1);
    return;
  }
  const auto ends_alike = [&](const NodePath& each) {
    return !each.steps.empty() && each.attribute == paths_[path].attribute;
  };
  const auto first = std::ranges::find_if(paths_, ends_alike);
  progress.emplace(first - paths_.begin(), first->steps.size());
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
    if (path != kAtAnyDepth.first) advance(path, matched, *name, progress);
  }
  if (states_[state].contains(kAtAnyDepth)) {
    progress.insert(kAtAnyDepth);
    for (const std::string& local : {name->local, std::string()}) {
      const auto [first, last] = starting_anywhere_.equal_range(local);
      for (auto each = first; each != last; ++each) advance(each->second, 0, *name, progress);
    }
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
    if (path != kAtAnyDepth.first && matched == paths_[path].steps.size()) found.push_back(&paths_[path]);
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
