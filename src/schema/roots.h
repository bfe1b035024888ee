// Which global elements documents start with.
#pragma once

#include "schema/model.h"

namespace xsdlift {

// The likely ones: in the main file's namespace, and used by no content model. By name.
std::vector<const Element*> document_elements(const Schema& schema);
// `name` is a local name, "prefix:local" or "{namespace}local". A local name prefers the main file's namespace.
std::vector<const Element*> elements_named(const Schema& schema, const std::string& name);
Error unknown_root(const Schema& schema, const std::string& name);

}  // namespace xsdlift
