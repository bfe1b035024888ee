// Finds what one document holds and another does not.
#pragma once

#include "xml/same_tree.h"

namespace xsdlift {

struct Loss {
  const xmlNode* node;  // In the first document.
  std::string what;     // "the comment 'x' in /a/b is lost"
  const char* fate;     // "dropped", "rewritten" or "moved"
  std::string now;      // What a rewritten text has become.
};

// `holder` must have every element, attribute, text, comment and processing instruction of `input`, under the same
// parents, like-named elements in order. It may add to them, move them among their siblings, and merge wrappers.
// xsi:schemaLocation is a hint, and does not count.
std::vector<Loss> find_losses(const xmlDoc* input, const xmlDoc* holder, const BlankRule& blanks);

}  // namespace xsdlift
