// The edits for one node, once it is known what becomes of its members.
#pragma once

#include "derive/plan/child_order.h"
#include "derive/plan/node_pair.h"

namespace xsdlift::derive {

// For an element that stays one, with the type `to`. None if it is copied, unless it `needs_edit`.
std::optional<Edit> element_edit(const ChildSource& source, const NodePair& pair, const Typed& to, const Site& site,
                                 bool needs_edit);

// For an attribute, or an element that becomes one. None if it is copied.
std::optional<Edits> value_edits(const ChildSource& source, const NodePair& pair, const Site& site);

// The children of an element, but for those that are written elsewhere.
std::string select_of_children(const schema::Members& leaving, XPathNames& names);

// Sets what the rule says of undeclared children and attributes.
void note_wildcards(const Type& from, const Type& to, const schema::Members& admitted_globals, XPathNames& names,
                    NodeRule& rule);

// None if it has no wildcard.
std::optional<Wildcard> united_wildcards(const Particle& content);

}  // namespace xsdlift::derive
