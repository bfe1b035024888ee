// What stays the same from one version of a schema file to the next, and so helps to pair them.
#pragma once

#include <set>
#include <string>

#include "xml/document.h"

namespace xsdlift::xml {

// A name or namespace without its digits, dots, dashes and underscores.
std::string without_version(std::string text);

// Each with its kind: "element order", "simpleType Unit".
std::set<std::string> top_level_names(const Document& document);

}  // namespace xsdlift::xml
