// The imported namespaces that a migration moves: those that the user pairs, and those that are found.
#pragma once

#include "base/sides.h"
#include "derive/requests.h"
#include "schema/model.h"

namespace xsdlift::derive {

struct PairedNamespaces {
  schema::NamespacePairs pairs;
  Requests proposals;  // Where the pairing is in doubt.
};

// Throws if a request names a namespace that its side does not have.
PairedNamespaces pair_namespaces(const Pair<const xml::SchemaFiles*>& files, const Requests& requests);

}  // namespace xsdlift::derive
