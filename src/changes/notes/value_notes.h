// The notes for types, facets, attributes, and single properties of a declaration.
#pragma once

#include "changes/notes/phrases.h"
#include "changes/places.h"

namespace xsdlift::changes {

// "The schema now declares the" `noun` `name`.
Note note_of_declaration(size_t side, const char* noun, const std::string& name);
// For what only xsi:type and other schemas can see. `edit` is a clause.
Note note_of_type_name(const std::string& edit);
// For a type that has another name, and whose other differences are changes of their own.
Note note_of_type_name(const Pair<const Type*>& types);
// For a type that took the place of another. `element` has it, unless an attribute does.
Note note_of_other_type(const Pair<const Type*>& types, const Element* element, Contents& contents);
Note note_of_attribute(const Pair<const Attribute*>& attributes, bool is_global, Contents& contents);
Note note_of_facet(const Change& change, const FacetEdit& edit);
// `side` has the constraint.
Note note_of_constraint(const IdentityConstraint& constraint, size_t side);
// Without a verb if it has no words of its own.
Note note_of_property(const Change& change, const Place& place);

}  // namespace xsdlift::changes
