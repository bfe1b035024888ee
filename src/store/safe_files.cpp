#include "store/safe_files.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/sendfile.h>
#include <unistd.h>

#include <atomic>
#include <filesystem>
#include <random>

namespace xsdlift {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kTemporaryPrefix = ".xsdlift-";
constexpr std::string_view kTemporarySuffix = ".tmp";
constexpr int kFolderFlags = O_RDONLY | O_DIRECTORY | O_CLOEXEC;
constexpr int kNewFileFlags = O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC;

std::string temporary_name() {
  static std::atomic<uint64_t> next = uint64_t{std::random_device()()} << 32 | std::random_device()();
  return fmt::format("{}{:016x}{}", kTemporaryPrefix, next++, kTemporarySuffix);
}

}  // namespace

FolderAndName open_parent(const std::string& root, const std::string& inside, bool create) {
  FolderAndName found{FileDescriptor(open(root.empty() ? "." : root.c_str(), kFolderFlags)), "",
                      (fs::path(root) / inside).string()};
  size_t at = 0;
  for (size_t end = inside.find('/'); found.folder && end != std::string::npos; end = inside.find('/', at = end + 1)) {
    const std::string step = inside.substr(at, end - at);
    if (step == "..") throw Error({found.path}, "the path leads out of the folder");
    const auto open_step = [&] { return openat(found.folder.get(), step.c_str(), kFolderFlags | O_NOFOLLOW); };
    int next = open_step();
    if (next < 0 && errno == ENOENT && create &&
        (mkdirat(found.folder.get(), step.c_str(), 0777) == 0 || errno == EEXIST))
      next = open_step();
    if (next < 0 && (errno == ELOOP || errno == ENOTDIR)) {
      throw Error({found.path},
                  fmt::format("'{}' is a symbolic link or a file, and nothing is written through it", step));
    }
    if (next < 0) throw system_error(found.path, "open its folder");
    found.folder = FileDescriptor(next);
  }
  if (!found.folder) throw system_error(found.path, "open its folder");
  found.name = inside.substr(at);
  return found;
}

Temporary::Temporary(const FolderAndName& target, mode_t mode)
    : target_(target), name_(temporary_name()), file_(openat(target.folder.get(), name_.c_str(), kNewFileFlags, mode)) {
  if (!file_) throw system_error(target.path, "write");
  flock(file_.get(), LOCK_EX);  // Tells other runs that it is not abandoned.
}

Temporary::~Temporary() {
  if (!name_.empty()) unlinkat(target_.folder.get(), name_.c_str(), 0);
}

void Temporary::take_place_of_target() {
  if (renameat(target_.folder.get(), name_.c_str(), target_.folder.get(), target_.name.c_str()) != 0)
    throw system_error(target_.path, "replace");
  name_.clear();
}

bool is_temporary_name(std::string_view name) {
  return name.size() == kTemporaryPrefix.size() + 16 + kTemporarySuffix.size() && name.starts_with(kTemporaryPrefix) &&
         name.ends_with(kTemporarySuffix);
}

void remove_if_abandoned(const std::string& path) {
  const FileDescriptor file(open(path.c_str(), O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC));
  if (file && flock(file.get(), LOCK_EX | LOCK_NB) == 0) unlink(path.c_str());
}

void remove_abandoned_in(const std::string& folder) {
  std::error_code ignored;
  for (const fs::directory_entry& each : fs::directory_iterator(folder.empty() ? "." : folder, ignored)) {
    if (is_temporary_name(each.path().filename().string())) remove_if_abandoned(each.path().string());
  }
}

void OutputFolder::write(const std::string& inside, std::string_view bytes, mode_t mode) {
  const size_t name_start = inside.rfind('/') + 1;
  if (!target_.folder || inside.compare(0, name_start, last_inside_) != 0) {
    target_ = open_parent(root_, inside, true);
    last_inside_ = inside.substr(0, name_start);
  } else {
    target_.path.replace(target_.path.size() - target_.name.size(), std::string::npos, inside, name_start);
    target_.name = inside.substr(name_start);
  }
  const FolderAndName& target = target_;
  const FileDescriptor fresh(openat(target.folder.get(), target.name.c_str(), kNewFileFlags, mode));
  if (!fresh) {
    Temporary temporary(target, mode);
    write_all(temporary.descriptor(), bytes, target.path);
    return temporary.take_place_of_target();
  }
  try {
    write_all(fresh.get(), bytes, target.path);
  } catch (const Error&) {
    unlinkat(target.folder.get(), target.name.c_str(), 0);
    throw;
  }
}

void copy_below(const std::string& root, const std::string& inside, const std::string& original) {
  const FileDescriptor source(open(original.c_str(), O_RDONLY | O_CLOEXEC));
  struct stat status {};
  if (!source || fstat(source.get(), &status) != 0) throw system_error(original, "read");
  const FolderAndName target = open_parent(root, inside, true);
  Temporary temporary(target, status.st_mode & 0777);
  for (ssize_t count = 1; count != 0;) {
    count = sendfile(temporary.descriptor(), source.get(), nullptr, kMaxFileBytes);
    if (count < 0 && errno != EINTR) throw system_error(target.path, "write");
  }
  temporary.take_place_of_target();
}

void write_whole(const std::string& path, std::string_view bytes) {
  struct stat status {};
  if (lstat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return write_file(path, bytes);
  OutputFolder(fs::path(path).parent_path().string())
      .write(fs::path(path).filename().string(), bytes, status.st_mode & 0777);
}

}  // namespace xsdlift
