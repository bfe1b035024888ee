// Finds what one document holds and another does not.
#pragma once

#include <functional>

#include "xml/tree.h"

namespace xsdlift {

struct Loss {
  const xmlNode* node;  // In the first document.
  std::string what;     // "the comment 'x' in /a/b is lost"
};

// Whether the schema says that an element holds elements only; none if it does not know the element.
using HoldsElements = std::function<std::optional<bool>(const xmlNode*)>;

// `holder` must have every element, attribute, text, comment and processing instruction of `input`, under the same
// parents, like-named siblings in order. It may add to them, move them among their siblings, and merge wrappers.
std::vector<Loss> find_losses(const xmlDoc* input, const xmlDoc* holder, const HoldsElements& holds_elements);

}  // namespace xsdlift
