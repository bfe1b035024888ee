// Reading and writing whole files. A path that starts with "builtin:/" names a file embedded in the program.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "base/error.h"

namespace xsdlift {

constexpr size_t kMaxFileBytes = size_t{64} << 20;

struct EmbeddedFile {
  std::string_view path;
  std::string_view bytes;
};
std::span<const EmbeddedFile> embedded_files();

class FileDescriptor {
 public:
  explicit FileDescriptor(int descriptor = -1) : descriptor_(descriptor) {}
  FileDescriptor(FileDescriptor&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)) {}
  FileDescriptor& operator=(FileDescriptor&& other) noexcept {
    std::swap(descriptor_, other.descriptor_);
    return *this;
  }
  ~FileDescriptor();

  int get() const { return descriptor_; }
  explicit operator bool() const { return descriptor_ >= 0; }

 private:
  int descriptor_;
};

class TooLarge : public Error {
  using Error::Error;
};

// "path: cannot ACTION: " and what errno says.
Error system_error(const std::string& path, std::string_view action);

bool is_embedded(std::string_view path);
bool is_file(const std::string& path);
// Absolute, with links resolved: equal for two spellings of one file, which need not exist.
std::string canonical_path(const std::string& path);
// `relative` as seen from the folder that holds `file`.
std::string path_beside(const std::string& file, const std::string& relative);

std::string read_all(int descriptor, const std::string& name);
// `expected` is the size of a plain file, and otherwise 0.
std::string read_all(int descriptor, const std::string& name, size_t expected);
std::string read_file(const std::string& path);
void write_all(int descriptor, std::string_view bytes, const std::string& name);
// Creates missing folders.
FileDescriptor create_file(const std::string& path);
void write_file(const std::string& path, std::string_view bytes);

}  // namespace xsdlift
