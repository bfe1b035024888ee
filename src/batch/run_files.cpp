#include "batch/run_files.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include "base/text.h"
#include "store/disk.h"

namespace xsdlift::batch {
namespace {

constexpr size_t kTestedBytes = size_t{1} << 20;
constexpr size_t kWrittenAtOnce = size_t{64} << 10;

}  // namespace

void check_overwrite(const std::string& path, std::string_view kind, const KindTest& is_of_kind) {
  const auto status = store::status_of(path);
  if (status && S_ISDIR(status->st_mode)) throw Error({path}, fmt::format("a folder is there; {} is a file", kind));
  if (!status || !S_ISREG(status->st_mode) || status->st_size == 0) return;

  const store::FileDescriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  store::FileSource source(file.get(), path);
  const std::string start = read_some(source, kTestedBytes);
  if ((is_blank(start) && start.size() < kTestedBytes) || is_of_kind(start)) return;
  throw Error({path}, fmt::format("the file is not overwritten, since it is not {}; give another name", kind));
}

void RunFiles::reads(const std::string& path) {
  const auto status = path.empty() || path == "-" ? std::nullopt : store::status_of(path);
  if (!status || !S_ISREG(status->st_mode)) return;
  read_.insert(store::canonical_path(path));
  existing_.emplace(status->st_dev, status->st_ino);
}

void RunFiles::writes(const std::string& path, std::string_view kind, const KindTest& is_of_kind) {
  if (path.empty() || path == "-") return;

  const auto status = store::status_of(path);
  if (!status || S_ISREG(status->st_mode)) {
    const bool is_known = status && !existing_.emplace(status->st_dev, status->st_ino).second;
    if (is_known || !written_.insert(store::canonical_path(path)).second) {
      throw Error({path}, "the run would write over a file that it also uses for something else; give it another name");
    }
  }

  check_overwrite(path, kind, is_of_kind);
  store::check_can_write(path, fmt::format("write {}", kind));
}

std::set<std::string> RunFiles::all() const {
  std::set<std::string> paths = read_;
  paths.insert(written_.begin(), written_.end());
  return paths;
}

GrowingFile::GrowingFile(const std::string& path)
    : name_(path == "-" ? "standard output" : path),
      file_(path == "-" ? store::FileDescriptor(dup(STDOUT_FILENO)) : store::create_file(path)) {
  if (!file_) throw store::system_error(name_, "write");
}

void GrowingFile::add(std::string_view text) {
  pending_ += text;
  if (pending_.size() > kWrittenAtOnce) flush();
}

// What fails is not written again.
void GrowingFile::flush() {
  std::string text;
  text.swap(pending_);
  store::write_all(file_.get(), text, name_);
}

void GrowingFile::finish() {
  flush();
  file_.close(name_);
}

}  // namespace xsdlift::batch
