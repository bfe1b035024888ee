// Checks the children of each open element against its content model (cvc-complex-type.2.4).
#pragma once

#include "validate/content_automata.h"

namespace xsdlift {

class ChildChecker {
 public:
  explicit ChildChecker(Progress& progress) : progress_(progress) {}

  void begin_document() { open_.clear(); }
  void open(const Type& type);
  // With `is_excused`, no child counts as missing.
  void close(bool is_excused);

  struct Taken {
    const Element* declaration = nullptr;
    const Wildcard* strict_wildcard = nullptr;  // If that took it, and found no declaration.
  };
  // For the element that has just opened. It gives neither if the child has no place, and nothing says what it is.
  Taken take(const KnownName& name);

 private:
  struct Open {
    ContentAutomaton* model;
    Term state;
    std::optional<Symbol> last_leaf;
    const KnownName* last_stranger = nullptr;
    Word excused;  // The leaves that a reported fault has put out of order.
  };

  Taken recover(Open& parent, const KnownName& name);
  Taken recover_from_stranger(Open& parent, const KnownName& name);
  void report_missing_children(const Open& element);

  Progress& progress_;
  ContentAutomata automata_;
  std::vector<Open> open_;
};

}  // namespace xsdlift
