// Replaces stored files atomically and durably. At any moment each file is whole, old or new.
#pragma once

#include <span>
#include <vector>

#include "base/files.h"

namespace xsdlift {

struct Replacement {
  std::string root;  // Canonical.
  std::string inside;
  std::string before;  // What the file must still hold.
  std::string after;
  std::string error;  // Set if the file was left as it is.
};

// Takes several at once, because the disk can then make them durable together. Keeps mode, owner and extended
// attributes.
void replace_files(std::span<Replacement> replacements);

// Keeps other in-place runs off a store, the folders in it, and the folders around it.
class StoreLock {
 public:
  // The shards of one job share the store. Throws if it is taken.
  void take(const std::string& folder, bool shared);

 private:
  std::vector<FileDescriptor> held_;
};

}  // namespace xsdlift
