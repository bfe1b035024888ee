#pragma once

#include <map>
#include <string>
#include <vector>
#include "base/session.h"
#include "store/store.h"

namespace xsdlift::batch {

struct UndoResult {
  size_t restored = 0;
  size_t untouched = 0;                     // They hold their old bytes already.
  std::map<std::string, std::string> left;  // By path, why a file was not restored.
  std::vector<std::string> warnings;
  bool interrupted = false;
  std::string failure;  // Why the store could not be used to the end.
};

// Restores each file that still holds what the journal's run wrote. A dry run gives the same result, and writes
// nothing.
UndoResult undo(const Session& session, const std::string& journal_path, bool dry_run,
                const store::ServerOptions& server = {});

}  // namespace xsdlift::batch
