// Matches texts against patterns, at one table look-up for each ASCII character. The table is filled as it is needed.
#pragma once

#include <array>

#include "language/automaton.h"

namespace xsdlift::language {

// Not for sharing between threads.
class PatternMatcher {
 public:
  using Pattern = size_t;
  // Valid until the next call that does not take it.
  using State = uint32_t;

  // Matches what all of them match. Throws, with the facet's place, if one has no meaning.
  Pattern compile(const std::vector<Facet>& patterns);
  bool matches(Pattern pattern, std::string_view text) { return accepts(after(start_of(pattern), text)); }

  State start_of(Pattern pattern);
  // `text` must hold whole characters.
  State after(State state, std::string_view text);
  bool accepts(State state) const { return states_[state].accepts; }

 private:
  static constexpr State kUnknown = UINT32_MAX;

  struct Row {
    Term term;
    bool accepts;
    std::array<State, 128> next;
  };
  struct Start {
    Term term;
    State state = kUnknown;
  };

  State state_of(Term term);
  State step(State state, Symbol character);

  Automaton automaton_;
  std::map<std::vector<std::pair<std::string, XsdVersion>>, Pattern> patterns_;
  std::vector<Start> starts_;
  std::vector<Row> states_;
  std::unordered_map<Term, State> states_by_term_;
  std::unordered_map<uint64_t, State> wide_steps_;  // For characters beyond ASCII.
};

}  // namespace xsdlift::language
