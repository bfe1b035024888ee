// The file of --report: one line of JSON for each document.
#pragma once

#include "batch/worker.h"

namespace xsdlift::batch {

std::string report_line(const Result& result);
// Whether a file that begins so is a report.
bool is_report(std::string_view start);

}  // namespace xsdlift::batch
