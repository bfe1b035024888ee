// The files of this machine. The libraries above this folder reach them only through a FileSystem.
#pragma once

#include <sys/stat.h>

#include <optional>
#include <utility>

#include "base/byte_source.h"
#include "base/file_system.h"
#include "posix/file_descriptor.h"

namespace xsdlift::store {

class DiskFileSystem final : public FileSystem {
 public:
  Kind kind_of(const std::string& path) const override;
  std::string read(const std::string& path) const override;
  std::vector<std::string> names_in(const std::string& folder) const override;
  std::string current_folder() const override;
  std::string canonical(const std::string& path) const override;
};

using posix::FileDescriptor, posix::system_error, posix::write_all;

// Reads from a descriptor that it does not own.
class FileSource : public ByteSource {
 public:
  FileSource(int descriptor, std::string name);

  size_t read(std::span<char> buffer) override;
  size_t expected_size() const override { return S_ISREG(status_.st_mode) ? static_cast<size_t>(status_.st_size) : 0; }
  const struct stat& status() const { return status_; }

 private:
  int descriptor_;
  std::string name_;
  struct stat status_ {};
};

std::string read_all(int descriptor, const std::string& name, size_t limit = kMaxFileBytes);
std::string read_file(const std::string& path);
// The same, but "-" is standard input.
std::string read_file_or_input(const std::string& path);

// With those around it. Throws if it cannot.
void make_folders(const std::string& folder);

// Creates missing folders.
FileDescriptor create_file(const std::string& path);
void write_file(const std::string& path, std::string_view bytes);

// Absolute, with links resolved: equal for two spellings of one file, which need not exist.
std::string canonical_path(const std::string& path);
enum class Links { kFollowed, kNotFollowed };
// None if nothing is there. Throws if that cannot be told, so that an I/O error never reads as "absent".
std::optional<struct stat> status_of(const std::string& path, Links links = Links::kFollowed);
bool is_folder(const std::string& path);
bool is_plain_file(const std::string& path);

// Throws unless this user could write the file, or make it and the folders that it lacks. Changes nothing.
void check_can_write(const std::string& path, std::string_view action);

}  // namespace xsdlift::store
