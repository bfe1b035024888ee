// What ties a page to its run: the date, the command, and the hashes of the files.
#pragma once

#include "batch/run_inputs.h"
#include "batch/signoff/page.h"

namespace xsdlift::batch {

// Call it before the run, which may write over its worksheet and its list.
SignOff begin_page(const Session& session, const RunInputs& inputs);
// Adds the hashes of the schemas and stylesheets, and that of the report.
void finish_page(const Session& session, const RunInputs& inputs, const std::vector<std::string>& schemas,
                 SignOff& page);

}  // namespace xsdlift::batch
