// What the facets of one simple type guarantee of those of another.
#pragma once

#include "language/values.h"

namespace xsdlift {

inline bool has_facets(const Type& type) { return !type.limits.empty() || !type.patterns.empty() || type.enumeration; }

// `whole`, without the facets that every text of `part` is proved to meet. The two must normalise a text alike, and
// give it a value of one primitive type, or else a float and a double.
Type unmet_facets(Values& values, const Type& part, const Type& whole);

}  // namespace xsdlift
