// Checks the children of each open element against its content model (cvc-complex-type.2.4).
#pragma once

#include "validate/content_automata.h"

namespace xsdlift::validate {

class ChildChecker {
 public:
  explicit ChildChecker(ValidationState& state) : state_(state) {}

  void begin_document() { open_.clear(); }
  void open(const Type& type);
  // With `is_excused`, no child counts as missing.
  void close(bool is_excused);

  struct GoverningDeclaration {
    const Element* declaration = nullptr;
    const Wildcard* strict_wildcard = nullptr;  // If that took it, and found no declaration.
    const Type* locally_declared_type = nullptr;
  };
  // For the element that has just opened. It gives neither if the child has no place, and nothing says what it is.
  GoverningDeclaration take(const InternedName& name);

 private:
  struct Open {
    ContentAutomaton* model;
    language::Term state;
    std::optional<language::Symbol> last_leaf;
    const InternedName* last_unknown_child = nullptr;
    language::Word excused;  // The leaves that a reported fault has put out of order.
  };

  GoverningDeclaration recover(Open& parent, const InternedName& name);
  GoverningDeclaration recover_from_unknown_child(Open& parent, const InternedName& name);
  void report_missing_children(const Open& element);

  ValidationState& state_;
  ContentAutomata automata_;
  std::vector<Open> open_;
};

}  // namespace xsdlift::validate
