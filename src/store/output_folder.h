// The folder of --out: a copy of the store that nobody can read who could not read the store.
#pragma once

#include <mutex>

#include "store/disk.h"
#include "store/safe_files.h"
#include "store/store.h"

namespace xsdlift::store {

// May be shared between threads.
class OutputFolder {
 public:
  // `protected_files` are canonical paths that are never written over. Makes nothing yet.
  OutputFolder(std::string path, std::set<std::string> protected_files);

  // If it has to be made, it becomes a copy of the folder `original`, unless that is empty.
  // For a store that is not public, it is its owner's alone.
  void make(const std::string& original, bool is_public);
  // Gives the folders that their owner may not write in their final mode.
  void finish();

  // For a dry run: throws what writing the entry would meet. `versions` are its bytes before and after; none for a
  // link.
  void check_writable(const Entry& entry, std::span<const std::string_view> versions) const;
  // The path of a file that stands in the place of the entry's copy; empty if there is none.
  std::string earlier_copy(const Entry& entry) const;
  bool existed() const { return existed_; }

 private:
  friend class OutputWriter;
  std::string path_for(const Entry& entry) const;
  // Throws if something is there that the copy must not replace.
  void check_target(const Entry& entry, std::span<const std::string_view> versions) const;
  void set_mode_later(const std::string& path, mode_t mode);

  std::string path_;
  std::string canonical_;
  std::set<std::string> protected_files_;
  bool existed_;

  std::mutex mutex_;
  std::map<std::string, mode_t, std::greater<>> final_modes_;  // Inner folders first.
};

// One thread's way into the folder. It keeps the last folders open, because the next file is likely to lie there too.
class OutputWriter {
 public:
  explicit OutputWriter(OutputFolder& folder) : folder_(folder) {}

  // Writes `bytes`, and then what is left in `original`, if `copies_rest`. `input` is what was read of it.
  void write(const Entry& entry, std::string_view input, std::string_view bytes, StoredBytes& original,
             bool copies_rest);
  // A link in an archive is left out if it leads out of that.
  void copy_link(const Entry& entry);
  void copy_folder(const Entry& entry);

 private:
  friend class OutputFolder;
  struct Folder {
    std::string path;
    Access access;
    FileDescriptor descriptor;  // Only from the output folder down.
  };

  void load_sources(const std::string& folder);
  void open_targets_down_to(const std::string& folder);
  void open_target(std::string_view step, std::optional<size_t> source);
  FolderAndName enter(const Entry& entry);
  Access restricted(Access access, size_t source_count) const;

  OutputFolder& folder_;
  std::vector<Folder> sources_;  // From "/" to the folder of the document.
  std::vector<Folder> targets_;  // From "/" to the folder of its copy.
  size_t base_ = 0;              // How many of those lead to the output folder itself.
};

}  // namespace xsdlift::store
