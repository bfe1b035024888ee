#include "store/replace.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <cstring>
#include <deque>
#include <filesystem>
#include <functional>
#include <optional>

#include "store/safe_files.h"

namespace xsdlift {
namespace {

// Access lists and security labels are extended attributes.
void copy_extended_attributes(int from, int to, const std::string& path) {
  std::string names(static_cast<size_t>(std::max<ssize_t>(flistxattr(from, nullptr, 0), 0)), '\0');
  if (names.empty() || flistxattr(from, names.data(), names.size()) < 0) return;
  for (const char* name = names.c_str(); *name != '\0'; name += std::strlen(name) + 1) {
    std::string value(static_cast<size_t>(std::max<ssize_t>(fgetxattr(from, name, nullptr, 0), 0)), '\0');
    const bool copied = fgetxattr(from, name, value.data(), value.size()) >= 0 &&
                        fsetxattr(to, name, value.data(), value.size(), 0) == 0;
    if (!copied && !std::string_view(name).starts_with("security."))
      throw system_error(path, "keep its extended attributes");
  }
}

class Swap {
 public:
  explicit Swap(Replacement& job) : job_(job) {}

  template <class Step>
  void attempt(Step step) {
    try {
      if (job_.error.empty()) std::invoke(step, *this);
    } catch (const Error& error) {
      job_.error = error.what();
      temporary_.reset();
    }
  }

  void write() {
    target_ = open_parent(job_.root, job_.inside, false);
    old_ = FileDescriptor(
        openat(target_.folder.get(), target_.name.c_str(), O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC));
    if (!old_ || fstat(old_.get(), &status_) != 0) throw system_error(target_.path, "replace");
    if (flock(old_.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
      throw Error({target_.path}, "another program has locked the file; run again");
    const int file = temporary_.emplace(target_, 0600).descriptor();
    write_all(file, job_.after, target_.path);
    // The owner goes first, since changing it clears the set-ID bits.
    if (fchown(file, status_.st_uid, status_.st_gid) != 0) throw system_error(target_.path, "keep its owner");
    copy_extended_attributes(old_.get(), file, target_.path);
    if (fchmod(file, status_.st_mode & 07777) != 0) throw system_error(target_.path, "keep its mode");
    sync_file_range(file, 0, 0, SYNC_FILE_RANGE_WRITE);
  }

  void flush() {
    if (fsync(temporary_->descriptor()) != 0) throw system_error(target_.path, "write");
  }

  void swap() {
    struct stat now {};
    const bool same = S_ISREG(status_.st_mode) && read_all(old_.get(), target_.path) == job_.before &&
                      fstatat(target_.folder.get(), target_.name.c_str(), &now, AT_SYMLINK_NOFOLLOW) == 0 &&
                      now.st_ino == status_.st_ino && now.st_mtim.tv_nsec == status_.st_mtim.tv_nsec &&
                      now.st_size == status_.st_size;
    if (!same) throw Error({target_.path}, "the file changed since it was read, and is not overwritten; run again");
    temporary_->take_place_of_target();
  }

  void flush_folder() {
    if (fsync(target_.folder.get()) != 0 && errno != EINVAL)
      throw system_error(target_.path, "make its new content durable");
  }

 private:
  Replacement& job_;
  FolderAndName target_{FileDescriptor()};
  FileDescriptor old_;
  struct stat status_ {};
  std::optional<Temporary> temporary_;
};

}  // namespace

void replace_files(std::span<Replacement> replacements) {
  std::vector<Replacement*> unwritten;
  {
    std::deque<Swap> swaps(replacements.begin(), replacements.end());
    for (size_t at = 0; at < swaps.size(); ++at) {
      const bool was_open = replacements[at].error.empty();
      swaps[at].attempt(&Swap::write);
      if (was_open && !replacements[at].error.empty()) unwritten.push_back(&replacements[at]);
    }
    for (const auto step : {&Swap::flush, &Swap::swap, &Swap::flush_folder}) {
      for (Swap& each : swaps) each.attempt(step);
    }
  }
  if (replacements.size() == 1) return;
  // A disk that is nearly full may still have room for one new file at a time.
  for (Replacement* each : unwritten) {
    each->error.clear();
    replace_files({each, 1});
  }
}

// Locks are on the folders themselves, so that they leave no file behind and end with the process.
void StoreLock::take(const std::string& folder, bool shared) {
  for (std::filesystem::path each = folder;; each = each.parent_path()) {
    const bool own = each == folder;
    FileDescriptor opened(open(each.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    if (opened && flock(opened.get(), (own && !shared ? LOCK_EX : LOCK_SH) | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
      throw Error({each.string()}, "the store is locked by another in-place run or undo; wait until that ends");
    }
    held_.push_back(std::move(opened));
    if (each == each.root_path()) return;
  }
}

}  // namespace xsdlift
