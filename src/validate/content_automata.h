// The content models of a schema as automata over element names, built one state at a time as documents need them.
#pragma once

#include "base/address_map.h"
#include "language/automaton.h"
#include "validate/validation_state.h"

namespace xsdlift::validate {

// A leaf, which is an element or a wildcard, has its position in `leaves` as its symbol.
struct ContentAutomaton {
  struct Attribution {
    language::Symbol leaf = 0;
    const Element* declaration = nullptr;  // None if a strict wildcard finds none.
    const Type* locally_declared_type = nullptr;
  };
  struct Transition {
    language::Term next = language::kNothing;
    Attribution attribution;
  };

  const Type* type = nullptr;
  std::vector<const Particle*> leaves;
  language::Term start = language::kNothing;
  std::unordered_map<const InternedName*, std::vector<Attribution>> attributions;
  std::unordered_map<uint64_t, Transition> transitions;  // By state and name.
};

// Not for sharing between threads.
class ContentAutomata {
 public:
  ContentAutomaton& of(const Type& type);
  ContentAutomaton::Transition step(ContentAutomaton& model, language::Term state, const InternedName& name);
  bool can_end(language::Term state) { return terms()[state].nullable; }
  language::Term either(language::Term a, language::Term b) { return terms().choice({a, b}); }

  bool is_full() const { return automaton_.is_full(); }
  // Forgets all states but these, which it updates.
  void compact(std::vector<language::Term*> needed);

  // The rest serves to explain a fault, and to go on after it.

  // The leaves that take the name anywhere in the model; declarations come before wildcards.
  static const std::vector<ContentAutomaton::Attribution>& attributions_of(ContentAutomaton& model,
                                                                           const InternedName& name);
  language::Word next_leaves(const ContentAutomaton& model, language::Term state);
  language::Term after(language::Term state, language::Symbol leaf) { return terms().derivative(state, leaf); }
  // Those of the next leaves that lead to the end soonest.
  language::Word leaves_towards_end(const ContentAutomaton& model, language::Term state);

  struct MissingChildren {
    language::Word missing;
    language::Term next;  // After those, and the child.
  };
  // The fewest leaves that would have to stand before a child of that name. None if no few will do.
  std::optional<MissingChildren> missing_before(ContentAutomaton& model, language::Term state,
                                                const InternedName& name);

 private:
  language::Terms& terms() { return automaton_.terms(); }
  ContentAutomaton::Transition compute_transition(ContentAutomaton& model, language::Term state,
                                                  const InternedName& name);

  language::Automaton automaton_;
  AddressMap<Type, ContentAutomaton> models_;
};

}  // namespace xsdlift::validate
