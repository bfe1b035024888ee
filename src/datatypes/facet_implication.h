// What the facets of one simple type guarantee of those of another.
#pragma once

#include "datatypes/simple_types.h"

namespace xsdlift::datatypes {

inline bool has_facets(const Type& type) {
  return !type.facets.empty() || !type.patterns.empty() || type.enumeration || !type.assertions.empty();
}

// The conditions in the assertions of `whole`, but for those that `part` has too, on the same typed values.
std::vector<const xpath::Expr*> unproved_conditions(SimpleTypes& values, const Type& part, const Type& whole);

// `whole`, without the facets that every text of `part` is proved to meet. The two must normalise a text alike, and
// give it a value of one primitive type, or else a float and a double.
Type unproved_facets(SimpleTypes& values, const Type& part, const Type& whole);

}  // namespace xsdlift::datatypes
