// Reads the small languages inside XSD attributes: counts, wildcards, facets and selectors. Internal to the XSD reader.
#pragma once

#include "schema/definitions.h"

namespace xsdlift::schema {

bool is_particle(std::string_view tag);
Occurs read_occurs(Definitions& names, const SchemaNode& place);
Wildcard read_wildcard(Definitions& names, const SchemaNode& place);
// That of the element names without a prefix in a selector, a field or a test.
std::string xpath_default_namespace(Definitions& names, const SchemaNode& place);
const XPath* read_test(Definitions& names, const SchemaNode& place, Schema& schema);
std::optional<ValueConstraint> read_value_constraint(Definitions& names, const SchemaNode& place);
// The block attribute, or the schema's blockDefault.
unsigned read_blocked(const SchemaNode& place);
// The final attribute, or the schema's finalDefault.
unsigned read_final(const SchemaNode& place);
// Adds the facets under `restriction` to `type`. Says whether there were any.
bool read_facets(Definitions& names, const SchemaNode& restriction, Type& type, Schema& schema);
IdentityConstraint read_constraint(Definitions& names, const SchemaNode& place);

}  // namespace xsdlift::schema
