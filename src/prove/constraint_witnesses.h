// Documents that break an identity constraint of the target.
#pragma once

#include "prove/witness.h"

namespace xsdlift::prove {

// `scope` is the position of the element that has the constraint.
Judgement refute_constraint(ProofContext& context, WitnessBuilder& witnesses, const Node& documents,
                            const Obligation& obligation, const Node& obstacle, const Position& scope);

}  // namespace xsdlift::prove
