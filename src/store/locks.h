// Advisory locks. They are taken on the files and folders themselves, so they leave nothing behind and end with the
// run.
#pragma once

#include <map>
#include <vector>

#include "store/disk.h"

namespace xsdlift::store {

// Takes the strongest lock that the descriptor allows: NFS gives an exclusive one only to a writer.
// Throws `if_taken` if another process holds it. Gives a warning if the file system cannot lock, and otherwise "".
std::string lock_file(int descriptor, bool writable, const std::string& path, std::string_view if_taken);

// Keeps other in-place runs off a folder, the folders in it, and the folders around it.
class FolderLocks {
 public:
  // `folder` is canonical. Throws if it is taken.
  void take(const std::string& folder, bool shared);
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  std::map<std::string, FileDescriptor> held_;
  std::vector<std::string> warnings_;
};

}  // namespace xsdlift::store
