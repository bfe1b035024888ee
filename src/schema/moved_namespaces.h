// Finds what has become of the namespaces that the old schema imports and the new one does not.
#pragma once

#include "base/sides.h"
#include "schema/model.h"

namespace xsdlift::schema {

struct NamespaceMatch {
  std::string after;
  bool is_clear = false;
  bool shares_names = false;
};

// By the old namespace. Several may have the same match.
std::map<std::string, NamespaceMatch> match_namespaces(const Pair<const xml::SchemaFiles*>& files);

// The matches in which one imported namespace has clearly become one other.
NamespacePairs moved_imports(const Pair<const xml::SchemaFiles*>& files);

}  // namespace xsdlift::schema
