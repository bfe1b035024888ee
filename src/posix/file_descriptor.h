// An owning type for a file descriptor.
#pragma once

#include <string>
#include <utility>

#include "base/error.h"

namespace xsdlift::posix {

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

// "path: cannot ACTION: " and what errno says.
Error system_error(const std::string& path, std::string_view action);
void write_all(int descriptor, std::string_view bytes, const std::string& name);

}  // namespace xsdlift::posix
