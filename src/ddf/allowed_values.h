// Microsoft's AllowedValues, and the SupportedValues of its older files.
#pragma once

#include "ddf/model.h"
#include "prove/verdict.h"

namespace xsdlift::ddf {

// Whether the other node allows every value that the own one does. Ranges, enumerations and flags are understood.
prove::Judgement judge_allowed_values(const DdfNode& own, const DdfNode& other);

}  // namespace xsdlift::ddf
