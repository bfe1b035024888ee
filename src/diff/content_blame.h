// Which edits of a content model break children.
#pragma once

#include "diff/ledger.h"
#include "prove/proof.h"

namespace xsdlift {

// For an unmet obligation of children, where the two models are versions of each other.
void blame_content_edits(Proof& proof, Ledger& ledger, Direction direction, const TypeDelta& delta,
                         const Position& position);

}  // namespace xsdlift
