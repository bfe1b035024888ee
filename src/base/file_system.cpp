#include "base/file_system.h"

#include <algorithm>
#include <filesystem>
#include <set>

#include "base/error.h"
#include "base/paths.h"

namespace xsdlift::inline base {
namespace {

struct FolderWalk {
  const FileSystem& files;
  std::string top;
  std::set<std::string> entered;
  std::vector<std::string> found;

  void enter(const std::string& folder, const std::string& canonical_folder) {
    for (const std::string& name : files.names_in(folder)) {
      const std::string path = joined_path(folder, name);
      const FileSystem::Kind kind = files.kind_of(path);
      if (kind == FileSystem::Kind::kFile) found.push_back(path);
      if (kind != FileSystem::Kind::kFolder || name.starts_with('.')) continue;

      const std::string target = files.canonical(path);
      const bool is_link = target != joined_path(canonical_folder, name);
      const bool leads_back = is_link && (lies_within(target, top) || lies_within(top, target));
      if (!leads_back && entered.insert(target).second) enter(path, target);
    }
  }
};

}  // namespace

std::string FileSystem::absolute(const std::string& path) const {
  const std::filesystem::path full = path.starts_with('/') ? path : joined_path(current_folder(), path);
  std::string normal = full.lexically_normal().string();
  if (normal.size() > 1 && normal.ends_with('/')) normal.pop_back();
  return normal;
}

std::string FileSystem::beside(const std::string& file, const std::string& relative) const {
  if (is_builtin_path(relative)) return relative;
  const std::filesystem::path joined = std::filesystem::path(file).parent_path() / relative;
  const std::filesystem::path normal = joined.lexically_normal();

  // After a symbolic link, ".." is not the folder that the spelling suggests.
  const bool may_differ = joined.string().find("..") != std::string::npos && exists(joined);
  return may_differ && canonical(joined) != canonical(normal) ? joined : normal;
}

std::vector<std::string> FileSystem::files_below(const std::string& folder) const {
  FolderWalk walk{.files = *this, .top = canonical(folder)};
  walk.enter(folder, walk.top);
  std::ranges::sort(walk.found);
  return std::move(walk.found);
}

MemoryFileSystem::MemoryFileSystem(const BytesByPath& files) {
  for (const auto& [path, bytes] : files) write(path, bytes);
}

FileSystem::Kind MemoryFileSystem::kind_of(const std::string& path) const {
  if (path.empty()) return Kind::kAbsent;
  const std::string key = key_of(path);
  if (files_.contains(key)) return Kind::kFile;

  const std::string prefix = key.empty() ? "" : key + "/";
  const auto first = files_.lower_bound(prefix);
  return first != files_.end() && first->first.starts_with(prefix) ? Kind::kFolder : Kind::kAbsent;
}

std::string MemoryFileSystem::read(const std::string& path) const {
  const auto found = files_.find(key_of(path));
  if (found == files_.end()) throw Error({path}, "cannot read: No such file or directory");
  return found->second;
}

std::vector<std::string> MemoryFileSystem::names_in(const std::string& folder) const {
  if (!is_folder(folder)) throw Error({folder}, "cannot read the folder: No such file or directory");
  const std::string key = key_of(folder);
  std::set<std::string> names;
  for (const auto& [path, bytes] : files_) {
    if (key.empty() || path.starts_with(key + "/")) names.emplace(steps_of(path.substr(key.size()))[0]);
  }
  return {names.begin(), names.end()};
}

}  // namespace xsdlift::inline base
