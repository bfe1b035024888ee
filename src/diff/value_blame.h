// Which of the changes of a value's facets, type and fixed value refuse texts.
#pragma once

#include "diff/ledger.h"
#include "prove/proof.h"

namespace xsdlift {

// What `other` demands by one facet alone.
Type only_facet(const std::string& facet, const Type& own, const Type& other);

// For an unmet obligation of a value. Says whether some change explains it.
bool blame_value_edits(Proof& proof, Ledger& ledger, Direction direction, const ValueDelta& delta,
                       const Obligation& obligation, const Position& position);

}  // namespace xsdlift
