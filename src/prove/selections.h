// Which type alternatives the two schemas can pick for one element.
#pragma once

#include "prove/cases.h"

namespace xsdlift::prove {

struct SelectedPair {
  const Element* source;
  const Element* target;
  Selection selection;
};
// May hold a pair that no element gets, but misses none that one does.
std::vector<SelectedPair> selectable_pairs(ProofContext& context, const Element& source, const Element& target);

// The attributes with which an element of that source type gets to the type choice.
CaseResult selecting_case(ProofContext& context, const Node& choice, const Type& type);

}  // namespace xsdlift::prove
