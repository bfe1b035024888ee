// How components combine, whatever syntax they were read from. Internal to the XSD reader.
#pragma once

#include "schema/definitions.h"

namespace xsdlift::schema {

void add_origin(Particle& particle, const std::string* label);
// Nested groups that change nothing are dissolved, so that spelling does not count as structure.
void append_part(Particle& group, Particle part);
void inherit_attributes(const std::set<QName>& prohibited, const std::string* base_label, Type& type);

// These run once all components are read.
void link_derived_types(Schema& schema);
void link_substitution_groups(Schema& schema);
// Each xs:unique, xs:key or xs:keyref with `ref` gives its element the constraint of that name.
void link_constraint_references(const Schema& schema, Definitions& names,
                                const std::vector<std::pair<Element*, SchemaNode>>& references);
// Comes last, since it copies the elements.
void link_alternatives(Schema& schema);
void link_keyrefs(const Schema& schema, Definitions& names,
                  const std::vector<std::pair<IdentityConstraint*, SchemaNode>>& keyrefs);

}  // namespace xsdlift::schema
