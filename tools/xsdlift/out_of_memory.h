// What happens when an allocation fails.
#pragma once

namespace xsdlift::cli {

// From now on the program ends with a message and exit 2 where it cannot go on without memory, and never by a signal.
// Call it before libxml2 is used.
void handle_lack_of_memory();

}  // namespace xsdlift::cli
