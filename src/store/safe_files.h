// Reaching a file below a folder without following symbolic links, and replacing a file in one step.
#pragma once

#include <vector>

#include "store/disk.h"

namespace xsdlift::store {

struct FolderAndName {
  FileDescriptor folder;
  std::string name;
  std::string path;  // For messages.
};

// Opens the folder that holds `inside`. `root` may be a link; no step below it may.
FolderAndName open_parent(const std::string& root, const std::string& inside);
// One such step. Gives no descriptor if nothing is there.
FileDescriptor open_folder_in(int parent, std::string_view step, const std::string& path);
Error not_a_folder(const std::string& path, std::string_view step);

struct FolderItem {
  std::string name;
  unsigned char type;  // DT_REG and so on; never DT_UNKNOWN.
};
// In no order. Throws unless it reaches the end.
std::vector<FolderItem> read_folder(const std::string& path);

// A new file beside its target, open to its owner alone. It is removed again unless it takes the target's place.
class Temporary {
 public:
  explicit Temporary(const FolderAndName& target);
  Temporary(const Temporary&) = delete;
  ~Temporary();

  int descriptor() const { return file_.get(); }
  void take_place_of_target();

 private:
  const FolderAndName& target_;
  std::string name_;
  FileDescriptor file_;
};

bool is_temporary_name(std::string_view name);
// Removes a temporary file unless the run that made it still lives. One that stays does no harm, since no run reads it.
void remove_if_abandoned(const std::string& path);
void remove_abandoned_in(const std::string& folder);

// For the run's own files. A plain file that is there is replaced whole or not at all, and keeps its access.
void write_whole(const std::string& path, std::string_view bytes);

}  // namespace xsdlift::store
