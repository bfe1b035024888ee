// Judges whether a document that breaks is of the kind that the verdict `risky` allows.
#pragma once

#include "schema/model.h"

namespace xsdlift {

// The document is valid under `source` and not under `target`. The unusual parts are those that the reference lists: a
// needless xsi:type, a name under a lax wildcard that is declared elsewhere, and an IDREF that is left to its default.
// True if it has such a part, and is no counterexample once they are taken out.
bool breaks_only_by_unusual_parts(const Schema& source, const Schema& target, const std::string& document);

}  // namespace xsdlift
