// A real selector can have hundreds of alternatives that start with ".//". So a state does not list their first
// positions, but has one mark for them all.
#include "schema/path_matcher.h"

#include <algorithm>

namespace xsdlift::schema {
namespace {

constexpr std::pair<size_t, size_t> kAtAnyDepth{SIZE_MAX, 0};

}  // namespace

PathMatcher::PathMatcher(const std::vector<const NodePaths*>& expressions) {
  Positions positions;
  for (size_t expression = 0; expression < expressions.size(); ++expression) {
    const NodePaths& paths = *expressions[expression];
    const size_t first = alternatives_.size();
    for (const NodePath& path : paths) {
      const auto ends_alike = [&](const NodePath& each) {
        return !each.steps.empty() && each.attribute == path.attribute;
      };
      const size_t number = alternatives_.size();
      alternatives_.push_back(
          {&path, expression, first + static_cast<size_t>(std::ranges::find_if(paths, ends_alike) - paths.begin())});

      if (!path.any_depth || path.steps.empty()) positions.emplace(number, 0);
      if (!path.any_depth) continue;
      at_any_depth_.emplace(path.steps.empty() ? "" : path.steps[0].local, number);
      positions.insert(kAtAnyDepth);
    }
  }
  state_for({});
  start_ = state_for(positions);
}

void PathMatcher::advance(size_t alternative, size_t matched, const QName& name, Positions& positions) const {
  const NodePath& path = *alternatives_[alternative].path;
  if (path.steps.empty() && path.any_depth) positions.emplace(alternative, 0);
  if (matched == path.steps.size() || !path.steps[matched].matches(name)) return;

  if (matched + 1 < path.steps.size()) {
    positions.emplace(alternative, matched + 1);
  } else {
    const size_t first = alternatives_[alternative].first_alike;
    positions.emplace(first, alternatives_[first].path->steps.size());
  }
}

PathMatcher::State PathMatcher::state_for(const Positions& positions) {
  const auto [entry, is_new] = numbers_.try_emplace(positions, static_cast<State>(states_.size()));
  if (!is_new) return entry->second;

  std::vector<Match>& matches = states_.emplace_back(StateData{&entry->first}).matches;
  for (const auto& [number, matched] : positions) {
    if (number == kAtAnyDepth.first) continue;
    const Alternative& each = alternatives_[number];
    if (matched < each.path->steps.size()) continue;

    const Match match{each.expression, each.path->attribute ? &*each.path->attribute : nullptr};
    const auto selects_element_too = [&](const Match& other) {
      return other.expression == match.expression && !other.attribute;
    };
    if (match.attribute || std::ranges::none_of(matches, selects_element_too)) matches.push_back(match);
  }
  return entry->second;
}

PathMatcher::State PathMatcher::after(State state, const QName* name) {
  StateData& from = states_[state];
  if (const auto known = from.next.find(name); known != from.next.end()) return known->second;

  Positions positions;
  for (const auto& [number, matched] : *from.positions) {
    if (number != kAtAnyDepth.first) advance(number, matched, *name, positions);
  }
  if (from.positions->contains(kAtAnyDepth)) {
    positions.insert(kAtAnyDepth);
    for (const std::string& local : {name->local, std::string()}) {
      const auto [first, last] = at_any_depth_.equal_range(local);
      for (auto each = first; each != last; ++each) advance(each->second, 0, *name, positions);
    }
  }
  return from.next[name] = state_for(positions);
}

PathMatcher::State PathMatcher::either(State a, State b) {
  Positions positions = *states_[a].positions;
  positions.insert(states_[b].positions->begin(), states_[b].positions->end());
  return state_for(positions);
}

std::vector<NodePath::NameTest> PathMatcher::steps() const {
  std::vector<NodePath::NameTest> all;
  for (const Alternative& each : alternatives_) all.insert(all.end(), each.path->steps.begin(), each.path->steps.end());
  return all;
}

bool same_paths(const NodePaths& a, const NodePaths& b) { return std::ranges::is_permutation(a, b); }

}  // namespace xsdlift::schema
