// The file of --report: one line of JSON for each document.
#pragma once

#include "batch/audit/audited_pair.h"
#include "batch/worker.h"

namespace xsdlift::batch {

std::string report_line(const Result& result);
std::string report_line(const AuditedPair& pair);
// Whether a file that begins so is a report.
bool is_report(std::string_view start);

}  // namespace xsdlift::batch
