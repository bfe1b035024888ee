// Each file goes through four steps: write the new one beside it, flush that, rename it over the old one if the old one
// is still as it was read, and flush the folder. A group takes each step together, and where it can, with one flush
// for all. A file whose step fails drops out, and its temporary file is removed.
#include "store/replace.h"

#include <fcntl.h>
#include <unistd.h>

#include <deque>

#include "store/disk.h"
#include "store/group_flush.h"
#include "store/locks.h"
#include "store/safe_files.h"

namespace xsdlift::store {
namespace {

constexpr int kStoredFileFlags = O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC;
constexpr const char* kLockedByAnother = "another program has locked the file; run again";
constexpr const char* kRunAsOwner = "; run as the store's owner or as root";

// A migrated document can be larger than any input.
constexpr size_t kNoLimit = SIZE_MAX / 2;

FileDescriptor open_stored(const FolderAndName& target, int mode) {
  return FileDescriptor(openat(target.folder.get(), target.name.c_str(), mode | kStoredFileFlags));
}

struct stat plain_file_status(const FileDescriptor& file, const std::string& path) {
  struct stat status {};
  if (!file || fstat(file.get(), &status) != 0) throw system_error(path, "read");
  if (!S_ISREG(status.st_mode)) throw Error({path}, "it is no longer a plain file");
  return status;
}

bool same_time(const timespec& a, const timespec& b) { return a.tv_sec == b.tv_sec && a.tv_nsec == b.tv_nsec; }

class Swap {
 public:
  explicit Swap(Replacement& job) : job_(job) {}

  template <class Step>
  void attempt(Step step) {
    try {
      if (!has_failed()) std::invoke(step, *this);
    } catch (const Error& error) {
      job_.error = error.what();
      temporary_.reset();
    }
  }

  void open_to_read() {
    target_ = open_parent(job_.address.root, job_.address.inside);
    old_ = open_stored(target_, O_RDONLY);
    lock_and_inspect(false);
  }

  void write() {
    target_ = open_parent(job_.address.root, job_.address.inside);

    // Nothing is written through this descriptor, but only a writer's can hold an exclusive lock everywhere.
    old_ = open_stored(target_, O_RDWR);
    const bool writable = static_cast<bool>(old_);
    if (!writable) old_ = open_stored(target_, O_RDONLY);
    lock_and_inspect(writable);

    temporary_.emplace(target_);
    write_all(file(), job_.after, target_.path);
    give_same_access(file(), access_, target_.path);
  }

  bool has_failed() const { return !job_.error.empty(); }
  int file() const { return temporary_->descriptor(); }
  int folder() const { return target_.folder.get(); }

  // Lets the disk work on all files of the group at once. Whatever goes wrong with it, fsync reports.
  void start_flush() const { sync_file_range(file(), 0, 0, SYNC_FILE_RANGE_WRITE); }

  // Before Linux 5.8, syncfs does not tell of data that could not be written.
  void confirm_flush() const {
    if (sync_file_range(file(), 0, 0, SYNC_FILE_RANGE_WAIT_AFTER) != 0) throw system_error(target_.path, "write");
  }

  void flush() const {
    if (fsync(file()) != 0) throw system_error(target_.path, "write");
  }

  void check_unchanged() const {
    if (!is_unchanged())
      throw Error({target_.path}, "the file changed since it was read, and is not overwritten; run again");
  }

  void swap() {
    check_unchanged();
    temporary_->take_place_of_target();
    job_.replaced = true;
  }

  void flush_folder() const {
    // EINVAL: this file system does not flush folders.
    if (fsync(folder()) == 0 || errno == EINVAL) return;
    throw system_error(target_.path, "make its new content durable, though it was replaced");
  }

 private:
  void lock_and_inspect(bool is_exclusive) {
    status_ = plain_file_status(old_, target_.path);
    job_.warning = lock_file(old_.get(), is_exclusive, target_.path, kLockedByAnother);
    access_ = Access::of_file(old_.get(), status_, target_.path);
  }

  bool is_unchanged() const {
    if (read_all(old_.get(), target_.path, kNoLimit) != job_.before) return false;

    struct stat now {};
    if (fstatat(target_.folder.get(), target_.name.c_str(), &now, AT_SYMLINK_NOFOLLOW) != 0) {
      throw system_error(target_.path, "replace");
    }
    if (now.st_ino != status_.st_ino || now.st_size != status_.st_size) return false;
    if (!same_time(now.st_mtim, status_.st_mtim)) return false;

    // Replacing another hard link to it changes this time too.
    return same_time(now.st_ctim, status_.st_ctim) || Access::of_file(old_.get(), now, target_.path) == access_;
  }

  Replacement& job_;
  FolderAndName target_{FileDescriptor()};
  FileDescriptor old_;
  struct stat status_ {};
  Access access_;
  std::optional<Temporary> temporary_;
};

void finish_swaps(std::deque<Swap>& swaps) {
  const auto take = [&](auto step) {
    for (Swap& each : swaps) each.attempt(step);
  };
  const auto all = [&](auto descriptor) {
    std::vector<int> descriptors;
    for (const Swap& each : swaps) {
      if (!each.has_failed()) descriptors.push_back(std::invoke(descriptor, each));
    }
    return descriptors;
  };

  if (flush_together(all(&Swap::file))) {
    take(&Swap::confirm_flush);
  } else {
    take(&Swap::start_flush);
    take(&Swap::flush);
  }

  take(&Swap::swap);
  if (!flush_together(all(&Swap::folder))) take(&Swap::flush_folder);
}

void check_flags(const FileDescriptor& file, uint64_t forbidden, const std::string& path, const char* cause) {
  struct statx status {};
  // Without statx, the rename finds it out.
  if (statx(file.get(), "", AT_EMPTY_PATH, 0, &status) != 0) return;
  if ((status.stx_attributes & forbidden) != 0) throw Error({path}, cause);
}

}  // namespace

void replace_files(Replacements replacements) {
  std::vector<Replacement*> unwritten;
  {
    std::deque<Swap> swaps;
    for (Replacement* each : replacements) {
      swaps.emplace_back(*each).attempt(&Swap::write);
      if (!each->error.empty()) unwritten.push_back(each);
    }
    finish_swaps(swaps);
  }
  if (replacements.size() == 1) return;

  // A disk that is nearly full may still have room for one new file at a time.
  for (Replacement* const& each : unwritten) {
    each->error.clear();
    replace_files({&each, 1});
  }
}

void rehearse_replacing(Replacement& replacement) {
  Swap swap(replacement);
  swap.attempt(&Swap::open_to_read);
  swap.attempt(&Swap::check_unchanged);
}

void check_file_replaceable(const Address& address) {
  const FolderAndName target = open_parent(address.root, address.inside);
  const FileDescriptor file = open_stored(target, O_RDONLY);
  const struct stat status = plain_file_status(file, target.path);
  struct stat folder {};
  if (fstat(target.folder.get(), &folder) != 0) throw system_error(target.path, "open its folder");

  constexpr uint64_t kFrozen = STATX_ATTR_IMMUTABLE | STATX_ATTR_APPEND;
  check_flags(file, kFrozen, target.path, "the file is marked immutable or append-only; see chattr");
  check_flags(target.folder, kFrozen, target.path, "its folder is marked immutable or append-only; see chattr");
  check_flags(file, STATX_ATTR_MOUNT_ROOT, target.path, "the file is a mount point; mount its folder instead");

  if (faccessat(target.folder.get(), ".", W_OK | X_OK, AT_EACCESS) != 0) {
    const bool for_lack_of_rights = errno == EACCES;
    const Error error = system_error(target.path, "write in its folder");
    throw Error(error.where(), error.cause() + (for_lack_of_rights ? kRunAsOwner : ""));
  }
  if (!can_keep_owner(status, folder)) {
    throw Error({target.path}, std::string("cannot keep its owner and group") + kRunAsOwner);
  }
}

std::string read_stored_file(const Address& address) {
  const FolderAndName target = open_parent(address.root, address.inside);
  const FileDescriptor file = open_stored(target, O_RDONLY);
  plain_file_status(file, target.path);
  return read_all(file.get(), target.path, kNoLimit);
}

}  // namespace xsdlift::store
