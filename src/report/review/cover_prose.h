// What the files tell for the cover, in words for a standards meeting: no id, no path and no advice of a tool.
#pragma once

#include "report/review/review.h"

namespace xsdlift::report {

std::string title_of_request(const Review& review);
// A line is a paragraph.
std::string summary_of_change(const Review& review);
// These two are empty unless the change repairs something.
std::string reason_for_change(const Review& review);
std::string consequences_if_not_approved(const Review& review);

}  // namespace xsdlift::report
