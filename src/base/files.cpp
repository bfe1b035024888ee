#include "base/files.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>

namespace xsdlift {
namespace {

namespace fs = std::filesystem;

const EmbeddedFile* find_embedded(std::string_view path) {
  for (const EmbeddedFile& file : embedded_files()) {
    if (file.path == path) return &file;
  }
  return nullptr;
}

}  // namespace

FileDescriptor::~FileDescriptor() {
  if (descriptor_ >= 0) close(descriptor_);
}

Error system_error(const std::string& path, std::string_view action) {
  const std::string cause = std::generic_category().message(errno);
  return {{path}, fmt::format("cannot {}: {}", action, cause)};
}

bool is_embedded(std::string_view path) { return path.starts_with("builtin:/"); }

bool is_file(const std::string& path) {
  std::error_code ignored;
  return is_embedded(path) ? find_embedded(path) != nullptr : fs::is_regular_file(path, ignored);
}

std::string canonical_path(const std::string& path) {
  std::error_code ignored;
  std::string result = fs::weakly_canonical(fs::absolute(path.empty() ? "." : path), ignored).string();
  if (result.size() > 1 && result.ends_with('/')) result.pop_back();
  return result;
}

std::string path_beside(const std::string& file, const std::string& relative) {
  if (is_embedded(relative)) return relative;
  const fs::path joined = fs::path(file).parent_path() / relative;
  const fs::path tidy = joined.lexically_normal();
  // After a symbolic link, ".." is not the folder that the spelling suggests.
  std::error_code ignored;
  const bool tidy_differs = fs::exists(joined, ignored) && !fs::equivalent(joined, tidy, ignored);
  return tidy_differs ? joined.string() : tidy.string();
}

std::string read_all(int descriptor, const std::string& name) {
  struct stat status {};
  const bool sized = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
  return read_all(descriptor, name, sized ? static_cast<size_t>(status.st_size) : 0);
}

std::string read_all(int descriptor, const std::string& name, size_t expected) {
  const auto check_size = [&](size_t size) {
    if (size > kMaxFileBytes) throw TooLarge({name}, "the file is larger than the limit of 64 MB");
  };
  check_size(expected);
  std::string bytes(expected + 1, '\0');
  size_t filled = 0;
  while (true) {
    if (filled == bytes.size()) bytes.resize(std::min(2 * filled + 4096, kMaxFileBytes + 1));
    const ssize_t count = read(descriptor, &bytes[filled], bytes.size() - filled);
    if (count == 0) break;
    if (count < 0 && errno != EINTR) throw system_error(name, "read");
    if (count > 0) filled += static_cast<size_t>(count);
    check_size(filled);
    // There was room for one more byte, so this is the end.
    if (count > 0 && filled == expected) break;
  }
  bytes.resize(filled);
  return bytes;
}

std::string read_file(const std::string& path) {
  if (const EmbeddedFile* file = is_embedded(path) ? find_embedded(path) : nullptr) return std::string(file->bytes);
  const FileDescriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file) throw system_error(path, "read");
  return read_all(file.get(), path);
}

void write_all(int descriptor, std::string_view bytes, const std::string& name) {
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) throw system_error(name, "write");
    if (count > 0) bytes.remove_prefix(static_cast<size_t>(count));
  }
}

FileDescriptor create_file(const std::string& path) {
  std::error_code reported_by_open;
  fs::create_directories(fs::path(path).parent_path(), reported_by_open);
  FileDescriptor file(open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666));
  if (!file) throw system_error(path, "write");
  return file;
}

void write_file(const std::string& path, std::string_view bytes) { write_all(create_file(path).get(), bytes, path); }

}  // namespace xsdlift
