#include "language/pattern_matcher.h"

#include "base/text.h"
#include "language/pattern.h"

namespace xsdlift::language {
namespace {

constexpr size_t kMostStates = 16'384;
constexpr size_t kMostWideSteps = 200'000;

}  // namespace

PatternMatcher::Pattern PatternMatcher::compile(const std::vector<Facet>& patterns) {
  std::vector<std::pair<std::string, XsdVersion>> texts;
  texts.reserve(patterns.size());
  for (const Facet& each : patterns) texts.emplace_back(each.value, each.version());
  if (const auto known = patterns_.find(texts); known != patterns_.end()) return known->second;

  std::vector<Term> parts;
  parts.reserve(patterns.size());
  for (const Facet& each : patterns) parts.push_back(parse_pattern(automaton_.terms(), each));
  starts_.push_back({automaton_.terms().intersection(parts)});
  return patterns_[texts] = starts_.size() - 1;
}

PatternMatcher::State PatternMatcher::start_of(Pattern pattern) {
  Start& start = starts_[pattern];
  if (start.state == kUnknown) start.state = state_of(start.term);
  return start.state;
}

PatternMatcher::State PatternMatcher::state_of(Term term) {
  const auto [entry, is_new] = states_by_term_.try_emplace(term, static_cast<State>(states_.size()));
  if (is_new) states_.emplace_back(Row{term, automaton_.terms()[term].nullable}).next.fill(kUnknown);
  return entry->second;
}

PatternMatcher::State PatternMatcher::step(State state, Symbol character) {
  const uint64_t key = uint64_t{state} << 32 | character;
  if (const auto known = wide_steps_.find(key); known != wide_steps_.end()) return known->second;

  Term term = automaton_.pruned(automaton_.terms().derivative(states_[state].term, character));
  if (!automaton_.is_full() && states_.size() < kMostStates && wide_steps_.size() < kMostWideSteps) {
    const State next = state_of(term);
    return (character < 128 ? states_[state].next.at(character) : wide_steps_[key]) = next;
  }

  std::vector<Term*> needed{&term};
  for (Start& start : starts_) {
    needed.push_back(&start.term);
    start.state = kUnknown;
  }
  automaton_.compact(needed);
  states_.clear();
  states_by_term_.clear();
  wide_steps_.clear();
  return state_of(term);
}

PatternMatcher::State PatternMatcher::after(State state, std::string_view text) {
  for (size_t at = 0; at < text.size();) {
    const auto byte = static_cast<unsigned char>(text[at]);
    const State next = byte < 128 ? states_[state].next[byte] : kUnknown;
    if (next == kUnknown) {
      state = step(state, next_character(text, at));
    } else {
      state = next;
      ++at;
    }
  }
  return state;
}

}  // namespace xsdlift::language
