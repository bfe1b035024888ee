#pragma once

#include <map>
#include <string>

namespace xsdlift {

struct UndoResult {
  size_t restored = 0;
  size_t untouched = 0;                     // They hold their old bytes already.
  std::map<std::string, std::string> left;  // By path, why a file was not restored.
  bool cut_off = false;
  bool interrupted = false;
};

// Restores each file that still holds what the journal's run wrote.
UndoResult undo(const std::string& journal_path);

}  // namespace xsdlift
