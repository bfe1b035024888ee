#include "store/group_flush.h"

#include <linux/magic.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <algorithm>

namespace xsdlift::store {
namespace {

// syncfs also waits for what other programs have written.
constexpr size_t kSmallestGroup = 8;

// On FUSE and some network file systems, syncfs succeeds without flushing.
bool flushes_as_a_whole(int descriptor) {
  struct statfs system {};
  if (fstatfs(descriptor, &system) != 0) return false;
  return system.f_type == EXT4_SUPER_MAGIC || system.f_type == XFS_SUPER_MAGIC || system.f_type == BTRFS_SUPER_MAGIC ||
         system.f_type == TMPFS_MAGIC;
}

bool are_on_one_device(const std::vector<int>& descriptors) {
  struct stat first {};
  return fstat(descriptors[0], &first) == 0 && std::ranges::all_of(descriptors, [&](int each) {
           struct stat status {};
           return fstat(each, &status) == 0 && status.st_dev == first.st_dev;
         });
}

}  // namespace

bool flush_together(const std::vector<int>& descriptors) {
  if (descriptors.size() < kSmallestGroup) return false;
  return flushes_as_a_whole(descriptors[0]) && are_on_one_device(descriptors) && syncfs(descriptors[0]) == 0;
}

}  // namespace xsdlift::store
