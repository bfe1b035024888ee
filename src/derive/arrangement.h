// XSLT that puts an element's children in the target's order, and wraps, merges, adds and chooses among them.
#pragma once

#include "derive/additions.h"
#include "derive/correspondence.h"

namespace xsdlift {

// How the message ends with which a stylesheet refuses to sort.
constexpr std::string_view kOrderIsData = "their order in a repeated group is data, and a person must decide";

struct Arrangement {
  Lines body;
  std::vector<std::string> reasons;
};

// None if the children can stay as they stand, once each is renamed, unwrapped or dropped.
std::optional<Arrangement> arrange(const Type& from, const Type& to, const Correspondence& links, Dialect& dialect,
                                   Additions& additions);

}  // namespace xsdlift
