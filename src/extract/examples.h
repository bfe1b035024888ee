// Finds the example documents in the text of a specification.
#pragma once

#include <string>
#include <vector>

#include "extract/container.h"

namespace xsdlift::extract {

struct Example {
  std::string clause;
  std::string text;
  std::string root;  // Its local name.
  bool has_declaration = false;
};

// An example begins a line with an XML declaration, or with a start tag that declares a namespace. It ends with the end
// tag of its root. Without one, it ends at the last tag before the next heading or example.
std::vector<Example> examples_in(const Container& container);

}  // namespace xsdlift::extract
