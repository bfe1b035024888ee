// The flags that say where documents lie.
#pragma once

#include "batch/store_choice.h"
#include "command.h"

namespace xsdlift::cli {

std::vector<Option> with_server_options(store::ServerOptions& server, std::vector<Option> options);
// With those of a server.
std::vector<Option> with_store_options(batch::StoreChoice& store, std::vector<Option> options);

}  // namespace xsdlift::cli
