// Microsoft's AllowedValues, and the SupportedValues of its older files.
#pragma once

#include "ddf/model.h"
#include "prove/verdict.h"

namespace xsdlift {

// Whether the other node allows every value that the own one does. Ranges, enumerations and flags are understood.
Judgement judge_allowed_values(const DdfNode& own, const DdfNode& other);

}  // namespace xsdlift
