#pragma once

#include "batch/validation.h"

namespace xsdlift::cli {

// What --schema means. Of a container with several schemas, each document takes the one of its root's namespace.
// Prints the warnings about a schema when it is first read.
batch::SchemaChoice schema_choice(Session& session, const std::string& path);

}  // namespace xsdlift::cli
