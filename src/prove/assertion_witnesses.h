// Documents that break an assertion of the target, or that an inherited attribute gives another type.
#pragma once

#include "prove/witness.h"

namespace xsdlift::prove {

// `position` is that of the type which has the obligation.
Judgement refute_assertion(ProofContext& context, WitnessBuilder& witnesses, const Obligation& obligation,
                           const Position& position);
Judgement refute_inherited(ProofContext& context, WitnessBuilder& witnesses, const Obligation& obligation,
                           const Position& position);

}  // namespace xsdlift::prove
