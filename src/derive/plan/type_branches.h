// The types that one element can have, each with a predicate of XPath 1.0 that tells it from the others.
#pragma once

#include "derive/plan/xpath_names.h"

namespace xsdlift::derive {

struct TypeBranch {
  std::string predicate;  // Empty if there is no other branch.
  const Type* from;
  const Type* to;
};

// `to_type` is that of `to`, or of the element that it is wrapped as.
std::vector<TypeBranch> type_branches(const schema::Member& from, const schema::Member& to, const Type& to_type,
                                      XPathNames& names);

}  // namespace xsdlift::derive
