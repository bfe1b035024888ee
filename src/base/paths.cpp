#include "base/paths.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>

#include "base/files.h"

namespace xsdlift {

std::string joined_path(const std::string& folder, std::string_view name) {
  const bool needs_slash = !folder.empty() && !name.empty() && !folder.ends_with('/');
  return std::string(folder).append(needs_slash ? "/" : "").append(name);
}

std::string folder_of(std::string_view path) {
  const size_t slash = path.rfind('/');
  return slash == std::string_view::npos ? "" : std::string(path.substr(0, std::max<size_t>(slash, 1)));
}

std::string_view last_step_of(std::string_view path) { return path.substr(path.rfind('/') + 1); }

std::vector<std::string_view> steps_of(std::string_view path) {
  std::vector<std::string_view> steps;
  for (size_t at = 0; at < path.size();) {
    const size_t end = std::min(path.find('/', at), path.size());
    if (end > at) steps.push_back(path.substr(at, end - at));
    at = end + 1;
  }
  return steps;
}

std::string canonical_path(const std::string& path) {
  namespace fs = std::filesystem;
  std::error_code error;
  const fs::path absolute = fs::absolute(path.empty() ? "." : path, error);
  std::string result = error ? "" : fs::weakly_canonical(absolute, error).string();

  // A pipe under /dev/fd is there, but its link leads to no name.
  if (error == std::errc::no_such_file_or_directory && !absolute.empty()) return absolute.lexically_normal().string();
  if (error) throw Error({path}, "cannot follow the path: " + error.message());

  if (result.size() > 1 && result.ends_with('/')) result.pop_back();
  return result;
}

bool lies_within(std::string_view path, std::string_view folder) {
  if (!path.starts_with(folder)) return false;
  return path.size() == folder.size() || folder.ends_with('/') || path[folder.size()] == '/';
}

std::string path_below(std::string_view path, std::string_view folder) {
  path.remove_prefix(folder.size());
  return std::string(path.starts_with('/') ? path.substr(1) : path);
}

std::string common_folder(std::string folder, std::string_view other) {
  while (folder.size() > 1 && !lies_within(other, folder)) folder = folder_of(folder);
  return folder;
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

}  // namespace xsdlift
