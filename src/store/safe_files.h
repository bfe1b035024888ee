// Writing below a folder without following symbolic links, and replacing a file in one step.
#pragma once

#include <sys/stat.h>

#include "base/files.h"

namespace xsdlift {

struct FolderAndName {
  FileDescriptor folder;
  std::string name;
  std::string path;  // For messages.
};

// Opens the folder that holds `inside`. `root` may be a link; no step below it may.
FolderAndName open_parent(const std::string& root, const std::string& inside, bool create);

// A new file beside its target, which is removed again unless it takes the target's place.
class Temporary {
 public:
  Temporary(const FolderAndName& target, mode_t mode);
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
// Removes a temporary file unless the run that made it still lives.
void remove_if_abandoned(const std::string& path);
void remove_abandoned_in(const std::string& folder);

// For --out. A file that is there is replaced, never written through.
class OutputFolder {
 public:
  explicit OutputFolder(std::string root) : root_(std::move(root)) {}

  void write(const std::string& inside, std::string_view bytes, mode_t mode);

 private:
  std::string root_;
  // The last folder stays open, because the next file is likely to lie in it too.
  std::string last_inside_;
  FolderAndName target_{FileDescriptor()};
};

void copy_below(const std::string& root, const std::string& inside, const std::string& original);
// For the run's own files: whole or not at all where `path` is a plain file.
void write_whole(const std::string& path, std::string_view bytes);

}  // namespace xsdlift
