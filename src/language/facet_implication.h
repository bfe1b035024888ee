// What the facets of one simple type guarantee of those of another.
#pragma once

#include "language/simple_types.h"

namespace xsdlift::language {

inline bool has_facets(const Type& type) { return !type.facets.empty() || !type.patterns.empty() || type.enumeration; }

// `whole`, without the facets that every text of `part` is proved to meet. The two must normalise a text alike, and
// give it a value of one primitive type, or else a float and a double.
Type unproved_facets(SimpleTypes& values, const Type& part, const Type& whole);

}  // namespace xsdlift::language
