#include "base/mounted_files.h"

#include <algorithm>
#include <deque>
#include <filesystem>
#include <map>
#include <mutex>

#include "base/text.h"

namespace xsdlift {
namespace {

struct Mounts {
  std::mutex mutex;
  std::deque<MountedFile> all;
  std::map<std::string, const MountedFile*> by_path;
};

Mounts& mounts() {
  static Mounts known;
  return known;
}

std::string key_of_path(const std::string& path) { return std::filesystem::path(path).lexically_normal().string(); }

// An XML declaration must stay on the first line.
std::string at_their_numbers(const MountedFile& file) {
  std::string bytes;
  int next = 1;
  size_t index = 0;
  for (std::string_view line : split_lines(file.text)) {
    if (index == 0 && line.starts_with("<?xml") && line.find("?>") != std::string_view::npos) {
      bytes = line.substr(0, line.find("?>") + 2);
      line.remove_prefix(bytes.size());
    }
    const bool can_wait = index > 0 || !line.starts_with("<?xml");
    for (; can_wait && index < file.lines.size() && next < file.lines[index]; ++next) bytes += '\n';

    bytes += line;
    ++next;
    ++index;
  }
  return bytes;
}

}  // namespace

int MountedFile::line_in_text(int line) const {
  return lines.empty() ? line : static_cast<int>(std::ranges::lower_bound(lines, line) - lines.begin()) + 1;
}

void mount(MountedFile file) {
  file.bytes = file.lines.empty() ? file.text : at_their_numbers(file);
  const std::lock_guard lock(mounts().mutex);
  const MountedFile& kept = mounts().all.emplace_back(std::move(file));
  mounts().by_path[key_of_path(kept.path)] = &kept;
}

void unmount_all() {
  const std::lock_guard lock(mounts().mutex);
  mounts().by_path.clear();
  mounts().all.clear();
}

const MountedFile* mounted_file(const std::string& path) {
  if (path.find('!') == std::string::npos) return nullptr;
  const std::lock_guard lock(mounts().mutex);
  const auto found = mounts().by_path.find(key_of_path(path));
  return found == mounts().by_path.end() ? nullptr : found->second;
}

std::vector<const MountedFile*> mounted_beside(const MountedFile& file, const std::string& ns) {
  const std::lock_guard lock(mounts().mutex);
  std::vector<const MountedFile*> found;
  for (const MountedFile& each : mounts().all) {
    const bool is_current = mounts().by_path.at(key_of_path(each.path)) == &each;
    if (is_current && &each != &file && each.group == file.group && each.ns == ns) found.push_back(&each);
  }
  return found;
}

}  // namespace xsdlift
