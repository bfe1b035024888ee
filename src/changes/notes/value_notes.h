// The notes for facets, and for single properties of a declaration. They have no subjects yet.
#pragma once

#include "changes/places.h"

namespace xsdlift::changes {

inline std::string may(size_t side) { return side == kNew ? "may now" : "may no longer"; }
inline Note::Section section_of(size_t side) { return side == kNew ? Note::Section::kAdded : Note::Section::kRemoved; }

Note note_of_facet(const Change& change, const FacetEdit& edit);
// `side` has the constraint.
Note note_of_constraint(const IdentityConstraint& constraint, size_t side);
// Without a verb if it has no words of its own.
Note note_of_property(const Change& change, const Place& place);

}  // namespace xsdlift::changes
