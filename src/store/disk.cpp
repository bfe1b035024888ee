#include "store/disk.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>

#include "base/paths.h"

namespace xsdlift::store {

namespace fs = std::filesystem;

FileSystem::Kind DiskFileSystem::kind_of(const std::string& path) const {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return Kind::kAbsent;
  if (S_ISDIR(status.st_mode)) return Kind::kFolder;
  return S_ISREG(status.st_mode) ? Kind::kFile : Kind::kOther;
}

std::string DiskFileSystem::read(const std::string& path) const { return read_file(path); }

std::vector<std::string> DiskFileSystem::names_in(const std::string& folder) const {
  std::vector<std::string> names;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error)) {
    names.push_back(entry->path().filename().string());
  }
  if (error) throw Error({folder}, "cannot read the folder: " + error.message());
  std::ranges::sort(names);
  return names;
}

std::string DiskFileSystem::current_folder() const { return fs::current_path().string(); }

std::string DiskFileSystem::canonical(const std::string& path) const { return canonical_path(path); }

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

std::string read_all(int descriptor, const std::string& name, size_t limit) {
  FileSource source(descriptor, name);
  return base::read_all(source, name, limit);
}

std::string read_file(const std::string& path) {
  const FileDescriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file) throw system_error(path, "read");
  return read_all(file.get(), path);
}

std::string read_file_or_input(const std::string& path) {
  return path == "-" ? read_all(STDIN_FILENO, path) : read_file(path);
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

std::string canonical_path(const std::string& path) {
  std::error_code error;
  const fs::path absolute = fs::absolute(path.empty() ? "." : path, error);
  std::string result = error ? "" : fs::weakly_canonical(absolute, error).string();

  // A pipe under /dev/fd is there, but its link leads to no name.
  if (error == std::errc::no_such_file_or_directory && !absolute.empty()) return absolute.lexically_normal().string();
  if (error) throw Error({path}, "cannot follow the path: " + error.message());

  if (result.size() > 1 && result.ends_with('/')) result.pop_back();
  return result;
}

std::optional<struct stat> status_of(const std::string& path, Links links) {
  struct stat status {};
  const int flags = links == Links::kFollowed ? 0 : AT_SYMLINK_NOFOLLOW;
  if (fstatat(AT_FDCWD, path.empty() ? "." : path.c_str(), &status, flags) == 0) return status;
  if (errno == ENOENT || errno == ENOTDIR) return std::nullopt;
  throw system_error(path, "read");
}

bool is_folder(const std::string& path) {
  const auto status = status_of(path);
  return status && S_ISDIR(status->st_mode);
}

bool is_plain_file(const std::string& path) {
  const auto status = status_of(path);
  return status && S_ISREG(status->st_mode);
}

void check_can_write(const std::string& path, std::string_view action) {
  std::string nearest = path;
  while (!nearest.empty() && !status_of(nearest)) nearest = folder_of(nearest);

  // The final "/." makes a file in the place of a folder an error.
  const bool exists = nearest == path;
  const std::string tested = exists ? path : joined_path(nearest, ".");
  if (faccessat(AT_FDCWD, tested.c_str(), exists ? W_OK : W_OK | X_OK, AT_EACCESS) != 0) {
    throw system_error(path, action);
  }
}

void make_folders(const std::string& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) throw Error({folder}, "cannot make the folder: " + error.message());
}

}  // namespace xsdlift::store
