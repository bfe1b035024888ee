// Which global elements documents start with.
#pragma once

#include "schema/model.h"

namespace xsdlift::schema {

// The likely ones: in the main file's namespace, and used by no content model. By name.
std::vector<const Element*> document_elements(const Schema& schema);
// `name` is a local name, "prefix:local" or "{namespace}local". A local name prefers the main file's namespace.
std::vector<const Element*> elements_named(const Schema& schema, const std::string& name);
// For a global element.
bool is_in_main_namespace(const Schema& schema, const Element& element);
// A schema that declares no element of its own exists to be named by others.
bool is_library(const Schema& schema);
// The labels of the named groups that some type is built from.
std::set<std::string> used_groups(const Schema& schema);
Error unknown_root(const Schema& schema, const std::string& name);

}  // namespace xsdlift::schema
