#include "base/paths.h"

#include <algorithm>

namespace xsdlift::inline base {

constexpr std::string_view kScheme = "git:";

std::string_view revision_prefix(std::string_view path) {
  const size_t colon = path.starts_with(kScheme) ? path.find(':', kScheme.size()) : std::string_view::npos;
  return colon == std::string_view::npos ? "" : path.substr(0, colon + 1);
}

std::string_view revision_of(std::string_view path) {
  const std::string_view prefix = revision_prefix(path);
  return prefix.empty() ? "" : prefix.substr(kScheme.size(), prefix.size() - kScheme.size() - 1);
}

std::string joined_path(const std::string& folder, std::string_view name) {
  const bool needs_slash = !without_revision(folder).empty() && !name.empty() && !folder.ends_with('/');
  return std::string(folder).append(needs_slash ? "/" : "").append(name);
}

std::string folder_of(std::string_view path) {
  const std::string prefix(revision_prefix(path));
  path = without_revision(path);
  const size_t slash = path.rfind('/');
  return slash == std::string_view::npos ? prefix : prefix + std::string(path.substr(0, std::max<size_t>(slash, 1)));
}

std::string_view last_step_of(std::string_view path) {
  path = without_revision(path);
  return path.substr(path.rfind('/') + 1);
}

std::vector<std::string_view> steps_of(std::string_view path) {
  std::vector<std::string_view> steps;
  for (size_t at = 0; at < path.size();) {
    const size_t end = std::min(path.find('/', at), path.size());
    if (end > at) steps.push_back(path.substr(at, end - at));
    at = end + 1;
  }
  return steps;
}

bool lies_within(std::string_view path, std::string_view folder) {
  if (!path.starts_with(folder)) return false;
  return path.size() == folder.size() || folder.ends_with('/') || path[folder.size()] == '/';
}

std::string path_below(std::string_view path, std::string_view folder) {
  path.remove_prefix(folder.size());
  return std::string(path.starts_with('/') ? path.substr(1) : path);
}

std::string common_folder(std::string folder, std::string_view target) {
  while (folder.size() > 1 && !lies_within(target, folder)) folder = folder_of(folder);
  return folder;
}

}  // namespace xsdlift::inline base
