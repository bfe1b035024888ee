#include "posix/file_descriptor.h"

#include <fmt/format.h>
#include <unistd.h>

#include <system_error>

namespace xsdlift::posix {

FileDescriptor::~FileDescriptor() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

void FileDescriptor::close(const std::string& name) {
  if (::close(std::exchange(descriptor_, -1)) != 0 && errno != EINTR) throw system_error(name, "write");
}

Error system_error(const std::string& path, std::string_view action) {
  const std::string cause = std::generic_category().message(errno);
  return {{path}, fmt::format("cannot {}: {}", action, cause)};
}

void write_all(int descriptor, std::string_view bytes, const std::string& name) {
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) throw system_error(name, "write");
    if (count > 0) bytes.remove_prefix(static_cast<size_t>(count));
  }
}

}  // namespace xsdlift::posix
