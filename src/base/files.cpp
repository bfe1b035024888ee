#include "base/files.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>
#include "base/mounted_files.h"
#include "base/sizes.h"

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
  if (descriptor_ >= 0) ::close(descriptor_);
}

void FileDescriptor::close(const std::string& name) {
  if (::close(std::exchange(descriptor_, -1)) != 0 && errno != EINTR) throw system_error(name, "write");
}

Error system_error(const std::string& path, std::string_view action) {
  const std::string cause = std::generic_category().message(errno);
  return {{path}, fmt::format("cannot {}: {}", action, cause)};
}

bool is_embedded(std::string_view path) { return path.starts_with("builtin:/"); }

bool is_file(const std::string& path) {
  std::error_code ignored;
  return is_embedded(path) ? find_embedded(path) != nullptr : mounted_file(path) || fs::is_regular_file(path, ignored);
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

FileSource::FileSource(int descriptor, std::string name) : descriptor_(descriptor), name_(std::move(name)) {
  if (descriptor < 0 || fstat(descriptor, &status_) != 0) throw system_error(name_, "read");
}

size_t FileSource::read(std::span<char> buffer) {
  while (true) {
    const ssize_t count = ::read(descriptor_, buffer.data(), buffer.size());
    if (count >= 0) return static_cast<size_t>(count);
    if (errno != EINTR) throw system_error(name_, "read");
  }
}

size_t JoinedSource::read(std::span<char> buffer) {
  if (start_.empty()) return rest_ ? rest_->read(buffer) : 0;
  const size_t count = start_.copy(buffer.data(), buffer.size());
  start_.remove_prefix(count);
  return count;
}

std::string read_all(ByteSource& source, const std::string& name, size_t limit) {
  const auto check_size = [&](size_t size) {
    if (size > limit) throw TooLarge({name}, "the file is larger than the limit of " + size_text(limit));
  };
  const size_t expected = source.expected_size();
  check_size(expected);

  std::string bytes(expected + 1, '\0');
  size_t filled = 0;
  while (const size_t count = source.read(std::span(bytes).subspan(filled))) {
    check_size(filled += count);
    // There was room for one more byte, so this is the end.
    if (filled == expected) break;
    if (filled == bytes.size()) bytes.resize(std::min(2 * filled + 4096, limit + 1));
  }
  bytes.resize(filled);
  return bytes;
}

std::string read_all(int descriptor, const std::string& name, size_t limit) {
  FileSource source(descriptor, name);
  return read_all(source, name, limit);
}

std::string read_some(ByteSource& source, size_t count) {
  std::string bytes(count, '\0');
  size_t filled = 0;
  for (size_t more = 1; more > 0 && filled < count; filled += more)
    more = source.read(std::span(bytes).subspan(filled));
  bytes.resize(filled);
  return bytes;
}

std::string read_file(const std::string& path) {
  if (const EmbeddedFile* file = is_embedded(path) ? find_embedded(path) : nullptr) return std::string(file->bytes);
  if (const MountedFile* file = mounted_file(path)) return file->bytes;
  const FileDescriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file) throw system_error(path, "read");
  return read_all(file.get(), path);
}

std::string read_file_or_input(const std::string& path) {
  return path == "-" ? read_all(STDIN_FILENO, path) : read_file(path);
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

void write_file(const std::string& path, std::string_view bytes) {
  FileDescriptor file = create_file(path);
  write_all(file.get(), bytes, path);
  file.close(path);
}

}  // namespace xsdlift
