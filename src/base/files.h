// Reading and writing whole files. A path that starts with "builtin:/" names a file embedded in the program.
#pragma once

#include <sys/stat.h>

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
  FileDescriptor() = default;
  explicit FileDescriptor(int descriptor) : descriptor_(descriptor) {}
  FileDescriptor(FileDescriptor&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)) {}
  FileDescriptor& operator=(FileDescriptor&& other) noexcept {
    std::swap(descriptor_, other.descriptor_);
    return *this;
  }
  ~FileDescriptor();

  int get() const { return descriptor_; }
  explicit operator bool() const { return descriptor_ >= 0; }
  // For a file that was written and not flushed: some file systems report a failed write only now.
  void close(const std::string& name);

 private:
  int descriptor_ = -1;
};

class TooLarge : public Error {
  using Error::Error;
};

// "path: cannot ACTION: " and what errno says.
Error system_error(const std::string& path, std::string_view action);

bool is_embedded(std::string_view path);
bool is_file(const std::string& path);
// `relative` as seen from the folder that holds `file`.
std::string path_beside(const std::string& file, const std::string& relative);

// Bytes that are read once, from their start.
class ByteSource {
 public:
  virtual ~ByteSource() = default;
  // Gives how many bytes it put into `buffer`; 0 at the end.
  virtual size_t read(std::span<char> buffer) = 0;
  // How many there probably are; 0 if that is not known.
  virtual size_t expected_size() const = 0;
};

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

// Bytes that were read ahead, and then those that are left in `rest`, if it is not null. It owns neither.
class JoinedSource : public ByteSource {
 public:
  JoinedSource(std::string_view start, ByteSource* rest) : start_(start), size_(rest ? 0 : start.size()), rest_(rest) {}

  size_t read(std::span<char> buffer) override;
  size_t expected_size() const override { return size_; }

 private:
  std::string_view start_;
  size_t size_;
  ByteSource* rest_;
};

std::string read_all(ByteSource& source, const std::string& name, size_t limit = kMaxFileBytes);
std::string read_all(int descriptor, const std::string& name, size_t limit = kMaxFileBytes);
// Fewer only if there are no more.
std::string read_some(ByteSource& source, size_t count);
std::string read_file(const std::string& path);
// The same, but "-" is standard input.
std::string read_file_or_input(const std::string& path);
void write_all(int descriptor, std::string_view bytes, const std::string& name);
// Creates missing folders.
FileDescriptor create_file(const std::string& path);
void write_file(const std::string& path, std::string_view bytes);

}  // namespace xsdlift
