#include "store/safe_files.h"

#include <dirent.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <atomic>
#include <memory>
#include <random>

#include "base/paths.h"
#include "store/access.h"
#include "store/disk.h"

namespace xsdlift::store {
namespace {

constexpr std::string_view kTemporaryPrefix = ".xsdlift-";
constexpr std::string_view kTemporarySuffix = ".tmp";
constexpr int kFolderFlags = O_RDONLY | O_DIRECTORY | O_CLOEXEC;

std::string temporary_name() {
  static std::atomic<uint64_t> next = uint64_t{std::random_device()()} << 32 | std::random_device()();
  return fmt::format("{}{:016x}{}", kTemporaryPrefix, next++, kTemporarySuffix);
}

}  // namespace

FileDescriptor open_folder_in(int parent, std::string_view step, const std::string& path) {
  if (step == "..") throw Error({path}, "the path leads out of the folder");

  FileDescriptor folder(openat(parent, std::string(step).c_str(), kFolderFlags | O_NOFOLLOW));
  if (folder || errno == ENOENT) return folder;
  if (errno != ELOOP && errno != ENOTDIR) throw system_error(path, "open its folder");
  throw not_a_folder(path, step);
}

Error not_a_folder(const std::string& path, std::string_view step) {
  return {{path}, fmt::format("'{}' is a symbolic link or a file, and nothing is written through it", step)};
}

FolderAndName open_parent(const std::string& root, const std::string& inside) {
  FolderAndName found{FileDescriptor(), std::string(last_step_of(inside)), joined_path(root, inside)};
  const std::string folder = folder_of(inside);

  found.folder = FileDescriptor(open(root.empty() ? "." : root.c_str(), kFolderFlags));
  if (!found.folder) throw system_error(found.path, "open its folder");
  for (const std::string_view step : steps_of(folder)) {
    found.folder = open_folder_in(found.folder.get(), step, found.path);
    if (!found.folder) throw Error({found.path}, "its folder is gone");
  }
  return found;
}

std::vector<FolderItem> read_folder(const std::string& path) {
  const std::unique_ptr<DIR, int (*)(DIR*)> folder(opendir(path.empty() ? "." : path.c_str()), closedir);
  if (!folder) throw system_error(path, "read the folder");

  std::vector<FolderItem> items;
  while (true) {
    // Only errno tells an error from the end.
    errno = 0;
    const dirent* found = readdir(folder.get());
    if (!found && errno != 0) throw system_error(path, "read the folder");
    if (!found) return items;

    FolderItem item{&found->d_name[0], found->d_type};
    if (item.name == "." || item.name == "..") continue;
    if (item.type == DT_UNKNOWN) {
      const auto status = status_of(joined_path(path, item.name), Links::kNotFollowed);
      if (!status) continue;
      item.type = static_cast<unsigned char>(IFTODT(status->st_mode));
    }
    items.push_back(std::move(item));
  }
}

Temporary::Temporary(const FolderAndName& target)
    : target_(target),
      name_(temporary_name()),
      file_(openat(target.folder.get(), name_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR)) {
  if (!file_) throw system_error(target.path, "write");

  // Tells other runs that it is not abandoned. Without the lock one might remove it, and then the rename fails.
  flock(file_.get(), LOCK_EX);
}

Temporary::~Temporary() {
  if (!name_.empty()) unlinkat(target_.folder.get(), name_.c_str(), 0);
}

void Temporary::take_place_of_target() {
  if (renameat(target_.folder.get(), name_.c_str(), target_.folder.get(), target_.name.c_str()) != 0) {
    throw system_error(target_.path, "replace");
  }
  name_.clear();
}

bool is_temporary_name(std::string_view name) {
  return name.size() == kTemporaryPrefix.size() + 16 + kTemporarySuffix.size() && name.starts_with(kTemporaryPrefix) &&
         name.ends_with(kTemporarySuffix);
}

void remove_if_abandoned(const std::string& path) {
  const FileDescriptor file(open(path.c_str(), O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC));
  if (file && flock(file.get(), LOCK_SH | LOCK_NB) == 0) unlink(path.c_str());
}

void remove_abandoned_in(const std::string& folder) {
  try {
    for (const FolderItem& item : read_folder(folder)) {
      if (is_temporary_name(item.name)) remove_if_abandoned(joined_path(folder, item.name));
    }
  } catch (const Error&) {
    // The documents in it can still be reached by name.
  }
}

void write_whole(const std::string& path, std::string_view bytes) {
  const auto status = status_of(path);
  if (!status || !S_ISREG(status->st_mode)) return write_file(path, bytes);

  const std::string real = canonical_path(path);
  if (faccessat(AT_FDCWD, folder_of(real).c_str(), R_OK | W_OK, AT_EACCESS) != 0) return write_file(path, bytes);

  const FileDescriptor old(open(real.c_str(), O_RDONLY | O_CLOEXEC));
  if (!old) throw system_error(path, "read");
  const FolderAndName target = open_parent(folder_of(real), std::string(last_step_of(real)));
  Temporary temporary(target);
  write_all(temporary.descriptor(), bytes, path);
  give_access_of_copy(temporary.descriptor(), Access::of_file(old.get(), *status, path), true, path);

  if (fsync(temporary.descriptor()) != 0) throw system_error(path, "write");
  temporary.take_place_of_target();
}

}  // namespace xsdlift::store
