// The words for children that do not fit.
#pragma once

#include "validate/validation_state.h"

namespace xsdlift::validate {

// The place in a content model at which a child came.
struct ExpectedChildren {
  const Type& type;
  std::vector<const Particle*> expected;
  bool could_end;
  const QName& parent;
};

// The model has no place for it.
Fault unknown_child(const InternedName& child, const ExpectedChildren& around);
// The model has a place for it elsewhere. `missing` would lead there.
Fault misplaced_child(const QName& child, const std::vector<const Particle*>& missing, const ExpectedChildren& around);
Fault surplus_child(const QName& child, const Particle& leaf, const ExpectedChildren& around);
// Each entry holds the alternatives for one child.
Fault missing_children(const std::vector<std::vector<const Particle*>>& missing, const Type& type);
// For a root, or for what a strict wildcard took.
Fault undeclared_element(const QName& name, const Schema& schema, const Wildcard* strict_wildcard);
Fault abstract_element(const Element& declaration);

// "; did you mean 'x'?", or a word on the namespace. Empty if no candidate is near.
std::string suggestion_for(const QName& given, const std::vector<QName>& candidates);

}  // namespace xsdlift::validate
