#include "store/memory.h"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <fstream>

#include "base/paths.h"

namespace xsdlift::store {
namespace {

// "max" is no number.
size_t limit_in(const std::string& file) {
  size_t limit = 0;
  return std::ifstream(file) >> limit ? limit : SIZE_MAX;
}

// A line of /proc/self/cgroup is "0::/path" for version 2, and "4:memory:/path" for version 1.
size_t cap_of_control_groups() {
  size_t cap = SIZE_MAX;
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool is_version_2 = line.starts_with("0::/");
    if (!is_version_2 && line.find(":memory:/") == std::string::npos) continue;

    for (std::string path = line.substr(line.find('/'));; path = folder_of(path)) {
      cap = std::min(cap, is_version_2 ? limit_in("/sys/fs/cgroup" + path + "/memory.max")
                                       : limit_in("/sys/fs/cgroup/memory" + path + "/memory.limit_in_bytes"));
      if (path.size() <= 1) break;
    }
  }
  return cap;
}

size_t cap_of(int resource) {
  rlimit limit{RLIM_INFINITY, RLIM_INFINITY};
  getrlimit(resource, &limit);
  return limit.rlim_cur;
}

}  // namespace

size_t memory_left_under_cap() {
  // In pages: all that is mapped, what is resident, three that do not matter here, and data with stacks.
  std::array<size_t, 6> pages{};
  std::ifstream sizes("/proc/self/statm");
  for (size_t& each : pages) sizes >> each;

  const auto left = [](size_t cap, size_t used_pages) {
    return cap == SIZE_MAX ? cap : cap - std::min(cap, used_pages * static_cast<size_t>(getpagesize()));
  };
  return std::min({left(cap_of(RLIMIT_AS), pages[0]), left(cap_of_control_groups(), pages[1]),
                   left(cap_of(RLIMIT_DATA), pages[5])});
}

}  // namespace xsdlift::store
