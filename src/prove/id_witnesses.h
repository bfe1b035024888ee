// Documents that break the obligations of ids.cpp.
#pragma once

#include "prove/witness.h"

namespace xsdlift::prove {

// `position` is that of the type which has the obligation.
Judgement refute_id(ProofContext& context, WitnessBuilder& witnesses, const Obligation& obligation,
                    const Position& position);

}  // namespace xsdlift::prove
