// What a schema applies to an element or attribute of a given name, in the terms of the proof.
#pragma once

#include "schema/attribute_use.h"
#include "schema/builtins.h"

namespace xsdlift::prove {

// A global declaration, which may be abstract, or one of the made-up elements of builtins.h.
const Element& declaration_under(const Schema& schema, schema::ProcessContents process, const QName& name);
// The leaf must take the name.
const Element& declaration_under(const Schema& schema, const Particle& leaf, const QName& name);

inline bool is_skipped(const Element& element) { return &element == &schema::builtins().skipped_element; }
inline bool needs_type_name(const Element& element) {
  return &element == &schema::builtins().strictly_undeclared_element;
}
inline bool is_fixed(const Element& element) { return element.value_constraint && element.value_constraint->fixed; }
// An element without a declaration may carry xsi:nil, but that means nothing.
inline bool can_be_nil(const Element& element) {
  return element.nillable && !is_fixed(element) && !schema::is_undeclared(element);
}
// An element with a fixed value has no children (cvc-elt.5.2.2.1). So if its type needs some, nothing is valid.
const Particle& model_of(const Element& element, const Type& type);

// Whether neither schema has a file for that namespace, so that a further schema may declare names in it.
bool is_left_to_others(const Schema& source, const Schema& target, const std::string& ns);

using schema::AttributeUse;

// Whether a child that the declaration governs can have the type that the content model asks of its name.
bool can_be_consistent(const Element& declaration, const Type* locally_declared);

// Whether a source document can have it only because a lax wildcard knows no declaration, while the target has one.
bool is_unusual_attribute(const Type& source_type, const AttributeUse& source, const AttributeUse& target);

// Every attribute name that the two types can tell apart, with one name for each class of the others.
std::vector<QName> attribute_names(const Schema& source_schema, const Type& source, const Schema& target_schema,
                                   const Type& target);

}  // namespace xsdlift::prove
