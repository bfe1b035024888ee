// Reads the small languages inside XSD attributes: counts, wildcards, facets and selectors. Internal to the XSD reader.
#pragma once

#include "schema/definitions.h"

namespace xsdlift {

bool is_particle(std::string_view tag);
Occurs read_occurs(Definitions& names, const Place& place);
Wildcard read_wildcard(Definitions& names, const Place& place);
// Also notes what it has of XSD 1.1.
Wildcard read_wildcard(Definitions& names, const Place& place, std::vector<Unsupported>& unsupported);
std::optional<Preset> read_preset(Definitions& names, const Place& place);
// The block attribute, or the schema's blockDefault.
unsigned read_blocked(const Place& place);
// The final attribute, or the schema's finalDefault.
unsigned read_final(const Place& place);
// Adds the facets under `restriction` to `type`. Says whether there were any.
bool read_facets(Definitions& names, const Place& restriction, Type& type);
Constraint read_constraint(Definitions& names, const Place& place);

}  // namespace xsdlift
