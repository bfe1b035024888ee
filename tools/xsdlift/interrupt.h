#pragma once

#include "base/session.h"

namespace xsdlift::cli {

// From now on the first Ctrl-C, SIGTERM or SIGHUP only cancels the session, as does a closed pipe. A file size limit is
// an error like a full disk.
void catch_interrupts(Session& session);
// Ends the process by the signal that came, so that a shell or a scheduler sees a run that was cut short.
// Where that is not possible, it gives the exit code that says the same.
int die_of_interrupt();

}  // namespace xsdlift::cli
