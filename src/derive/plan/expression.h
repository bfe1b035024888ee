// The XPath 1.0 of --compute, in which a user writes names without a prefix.
#pragma once

#include "derive/plan/xpath_names.h"

namespace xsdlift::derive {

struct Expression {
  std::string select;                      // With the stylesheet's prefixes.
  bool reads_own_node = false;             // It has ".", "..", text() or string(), outside any predicate.
  std::vector<std::string> unknown_names;  // Of elements that the source does not declare.
};

// Throws, at `where`, if it is no XPath, or has a prefix, function or variable that is not known.
Expression read_expression(const std::string& text, XPathNames& names, const Location& where);

}  // namespace xsdlift::derive
