#pragma once

namespace xsdlift {

// From now on the first Ctrl-C, SIGTERM or SIGHUP only sets a flag, and a file size limit is an error like a full disk.
void catch_interrupts();
bool interrupted();

}  // namespace xsdlift
