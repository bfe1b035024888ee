// The body of a change request: its changes, between their markers.
#pragma once

#include "report/review/review.h"

namespace xsdlift::report {

std::string tracked_text_of(const Review& review);

}  // namespace xsdlift::report
