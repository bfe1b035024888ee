// XSLT that puts an element's children in the target's order, and wraps, merges, adds and chooses among them.
#pragma once

#include "derive/additions.h"
#include "derive/correspondence.h"

namespace xsdlift {

struct Arrangement {
  Lines body;
  std::vector<std::string> reasons;
};

// None if the children can stay as they stand, once each is renamed, unwrapped or dropped.
std::optional<Arrangement> arrange(const Type& from, const Type& to, const Correspondence& links, Dialect& dialect,
                                   Additions& additions);

}  // namespace xsdlift
