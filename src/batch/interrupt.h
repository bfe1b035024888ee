#pragma once

namespace xsdlift {

// From now on the first Ctrl-C, SIGTERM or SIGHUP only sets a flag, as does a closed pipe. A file size limit is an
// error like a full disk.
void catch_interrupts();
bool interrupted();
// Ends the process by the signal that came, so that a shell or a scheduler sees a run that was cut short.
[[noreturn]] void die_of_interrupt();

}  // namespace xsdlift
