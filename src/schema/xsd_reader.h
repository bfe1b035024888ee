// From schema files to the component model.
#pragma once

#include "schema/model.h"

namespace xsdlift::schema {

struct Reading {
  std::optional<NamespaceMove> move;
  XsdVersion least_version = XsdVersion::k10;  // In a comparison, that of the other side.
};

// Whatever is wrong ends up in `defects`. Throws only past a limit.
Schema read_schema_leniently(std::shared_ptr<const xml::SchemaFiles> files, const Reading& reading = {});
// Throws the first fatal defect.
Schema read_schema(std::shared_ptr<const xml::SchemaFiles> files, const Reading& reading = {});
Schema load_schema(const Session& session, const std::string& path);

// One line for each import that was not found, unless it names no file and nothing uses it.
std::vector<std::string> import_warnings(const Schema& schema);

}  // namespace xsdlift::schema
