// Picks the type alternative of an element by its attributes (XSD 1.1 part 1, 3.12.4).
#pragma once

#include "validate/validation_state.h"
#include "xpath/evaluator.h"

namespace xsdlift::validate {

class TypeSelector {
 public:
  TypeSelector(ValidationState& state, xpath::Evaluator& evaluator) : state_(state), evaluator_(evaluator) {}

  // For each element that has just opened, before its attributes are checked.
  void forget_closed_elements() {
    while (!inherited_.empty() && inherited_.back().depth >= state_.depth()) inherited_.pop_back();
  }
  void add_inheritable(const QName& name, std::string_view value) {
    inherited_.push_back({state_.depth(), &name, std::string(value)});
  }

  // The declaration of the first alternative whose test holds. Null if a test cannot be decided.
  const Element* select(const Element& declaration, const xml::StartTag& tag, const xml::NameScope& scope);

 private:
  struct Inherited {
    size_t depth;
    const QName* name;
    std::string value;
  };

  ValidationState& state_;
  xpath::Evaluator& evaluator_;
  std::vector<Inherited> inherited_;
};

}  // namespace xsdlift::validate
