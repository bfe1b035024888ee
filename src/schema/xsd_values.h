// Reads the small languages inside XSD attributes: counts, wildcards, facets and selectors. Internal to the XSD reader.
#pragma once

#include "schema/definitions.h"

namespace xsdlift::schema {

bool is_particle(std::string_view tag);
Occurs read_occurs(Definitions& names, const SchemaNode& place);
Wildcard read_wildcard(Definitions& names, const SchemaNode& place);
// Also notes what it has of XSD 1.1.
Wildcard read_wildcard(Definitions& names, const SchemaNode& place, std::vector<Uninterpreted>& uninterpreted);
std::optional<ValueConstraint> read_value_constraint(Definitions& names, const SchemaNode& place);
// The block attribute, or the schema's blockDefault.
unsigned read_blocked(const SchemaNode& place);
// The final attribute, or the schema's finalDefault.
unsigned read_final(const SchemaNode& place);
// Adds the facets under `restriction` to `type`. Says whether there were any.
bool read_facets(Definitions& names, const SchemaNode& restriction, Type& type);
IdentityConstraint read_constraint(Definitions& names, const SchemaNode& place);

}  // namespace xsdlift::schema
