#include "store/locks.h"

#include <fcntl.h>
#include <sys/file.h>

#include <system_error>

#include "base/paths.h"
#include "store/disk.h"

namespace xsdlift::store {
namespace {

std::string cannot_lock() {
  return "cannot be locked (" + std::generic_category().message(errno) + "), so nothing keeps another run off it";
}

}  // namespace

std::string lock_file(int descriptor, bool writable, const std::string& path, std::string_view if_taken) {
  if (flock(descriptor, (writable ? LOCK_EX : LOCK_SH) | LOCK_NB) == 0) return "";
  if (errno == EWOULDBLOCK) throw Error({path}, std::string(if_taken));
  return cannot_lock();
}

void FolderLocks::take(const std::string& folder, bool shared) {
  for (std::string each = folder; !held_.contains(each); each = folder_of(each)) {
    const bool own = each == folder;
    const FileDescriptor& opened = held_[each] = FileDescriptor(open(each.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));

    // No run can list a folder that cannot be read, and one that is gone holds nothing.
    if (!opened && (errno == EACCES || errno == ENOENT)) continue;

    std::string warning = opened ? "" : cannot_lock();
    if (opened) {
      warning = lock_file(opened.get(), own && !shared, each,
                          "the store is locked by another in-place run or undo; wait until that ends");
    }
    if (!warning.empty() && warnings_.empty()) warnings_.push_back(each + ": warning: " + warning);
  }
}

}  // namespace xsdlift::store
