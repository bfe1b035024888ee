// The pairs of schemas for which `derive` writes a migration.
#pragma once

#include "base/session.h"
#include "base/sides.h"
#include "xml/schema_files.h"

namespace xsdlift::derive {

struct RootSchemas {
  std::string name;  // For its folder; no two are equal.
  Pair<std::shared_ptr<const xml::SchemaFiles>> files;
};

struct SchemaPairs {
  std::vector<RootSchemas> pairs;
  std::vector<std::string> warnings;
};

// Two files are one pair. Of two folders or containers, it takes each pair that differs, declares a root, and is no
// part of another schema. Throws if there is none.
SchemaPairs schema_pairs_in(Session& session, const Pair<std::string>& paths);

}  // namespace xsdlift::derive
