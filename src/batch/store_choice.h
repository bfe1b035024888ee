// What the command line says about where documents lie, for every command that reads them.
#pragma once

#include "batch/selection.h"

namespace xsdlift::batch {

struct StoreChoice {
  std::vector<std::string> paths;
  std::string select, files_from, max_expansion;
  store::TableOptions table;
  store::ServerOptions server;

  // Reads the lists. That of --select goes to `selection`, unless it names the documents of a server.
  store::StoreOptions options(Selection& selection) const;
};

// What --max-size says, or `otherwise` if it is not given. Throws if it is no size.
size_t max_size_from(const std::string& given, size_t otherwise);

}  // namespace xsdlift::batch
