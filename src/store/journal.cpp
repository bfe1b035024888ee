#include "store/journal.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <sstream>

#include "base/paths.h"
#include "base/text.h"
#include "store/disk.h"
#include "store/locks.h"
#include "store/store_name.h"

namespace xsdlift::store {
namespace {

constexpr std::string_view kMagic = "xsdlift journal ";
constexpr std::string_view kFirstLine = "xsdlift journal 1\n";
constexpr size_t kMaxHeadBytes = 160;
constexpr uint64_t kMaxDocumentBytes = uint64_t{2} << 30;

std::string head_of(const JournalRecord& record) {
  return fmt::format("file {} {} {} {} {}", record.address.root.size(), record.address.inside.size(),
                     record.before.size(), record.after_size, record.after_hash);
}

// The first line ends with a hash of its own fields, so that a damaged length is not taken for a cut.
std::string spelled(const JournalRecord& record) {
  const std::string body = record.address.root + "\n" + record.address.inside + "\n" + record.before + "\n";
  const std::string head = fmt::format("{} {}", head_of(record), stable_hash(body));
  return fmt::format("{} {}\n{}", head, stable_hash(head), body);
}

// A new entry is durable only once its folder is flushed. An earlier run may have made the folders and died before it
// flushed them, so all are flushed, up to the top of the file system.
void flush_folders_above(int journal, const std::string& path) {
  struct stat own {};
  if (fstat(journal, &own) != 0) throw system_error(path, "write the journal");

  for (std::string folder = canonical_path(path); folder != "/";) {
    folder = folder_of(folder);
    const auto status = status_of(folder);
    if (!status || status->st_dev != own.st_dev) return;

    const FileDescriptor opened(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    const bool is_unreadable = !opened && errno == EACCES;
    if (is_unreadable && access(folder.c_str(), W_OK) != 0) continue;

    // EINVAL: this file system does not flush folders.
    const bool flushed = is_unreadable ? syncfs(journal) == 0 : opened && (fsync(opened.get()) == 0 || errno == EINVAL);
    if (!flushed) throw system_error(path, "make the journal durable");
  }
}

}  // namespace

bool JournalRecord::is_after(std::string_view bytes) const {
  return bytes.size() == after_size && stable_hash(bytes) == after_hash;
}

bool is_journal(std::string_view start) { return start.starts_with(kMagic); }

JournalReader::JournalReader(int descriptor, std::string path) : descriptor_(descriptor), path_(std::move(path)) {
  struct stat status {};
  if (fstat(descriptor, &status) != 0) throw system_error(path_, "read");
  if (!S_ISREG(status.st_mode)) throw Error({path_}, "a journal must be a plain file");
  size_ = static_cast<uint64_t>(status.st_size);

  const std::string first = read_at(0, kFirstLine.size());
  if (!kFirstLine.starts_with(first)) {
    throw Error({path_, 1}, first.starts_with(kMagic) && !first.ends_with("1\r")
                                ? "this journal's format version needs a newer xsdlift"
                                : "not an xsdlift journal, or one that was changed as text");
  }
  cut_off_ = first != kFirstLine;
  if (cut_off_) return;
  uint64_t offset = end_ = first.size();
  for (; read_record(offset); end_ = offset) offsets_.push_back(end_);
  cut_off_ = !read_at(end_, 1).empty();
  // After a power cut, a file can end in zeros.
  if (read_at(offset, 4096).find_first_not_of('\0') != std::string::npos) {
    throw Error({path_},
                fmt::format("the journal is damaged at byte {}; a copy of the bytes before that can be undone", end_));
  }
}

std::string JournalReader::read_at(uint64_t offset, size_t count) const {
  count = std::min(count, size_ - std::min(offset, size_));
  std::string bytes(count, '\0');
  size_t filled = 0;
  while (filled < count) {
    const ssize_t got = pread(descriptor_, &bytes[filled], count - filled, static_cast<off_t>(offset + filled));
    if (got == 0) break;
    if (got < 0 && errno != EINTR) throw system_error(path_, "read");
    if (got > 0) filled += static_cast<size_t>(got);
  }
  bytes.resize(filled);
  return bytes;
}

std::optional<JournalRecord> JournalReader::read_record(uint64_t& offset) const {
  const std::string start = read_at(offset, kMaxHeadBytes);
  const size_t line_end = start.find('\n');
  if (line_end == std::string::npos) {
    offset += start.size();
    return std::nullopt;
  }
  std::istringstream head(start.substr(0, line_end));
  std::string tag;
  std::array<uint64_t, 3> sizes{};
  uint64_t body_hash = 0;
  uint64_t head_hash = 0;
  JournalRecord record;
  head >> tag >> sizes[0] >> sizes[1] >> sizes[2] >> record.after_size >> record.after_hash >> body_hash >> head_hash;
  if (!head || head_hash != stable_hash(start.substr(0, start.rfind(' ', line_end))) ||
      std::ranges::max(sizes) > kMaxDocumentBytes)
    return std::nullopt;
  const size_t length = sizes[0] + sizes[1] + sizes[2] + 3;
  const std::string body = read_at(offset + line_end + 1, length);
  // A whole record with the wrong hash is damage, unless it ends in the zeros of an unfinished write.
  if (body.size() == length && body.back() != '\0' && stable_hash(body) != body_hash) return std::nullopt;
  offset += line_end + 1 + length;
  if (body.size() != length || body.back() == '\0') return std::nullopt;
  record.address.root = body.substr(0, sizes[0]);
  record.address.inside = body.substr(sizes[0] + 1, sizes[1]);
  record.before = body.substr(sizes[0] + sizes[1] + 2, sizes[2]);
  return record;
}

JournalRecord JournalReader::record(size_t index) const {
  uint64_t offset = offsets_.at(index);
  auto found = read_record(offset);
  if (!found) throw Error({path_}, "the journal changed while it was read");
  return std::move(*found);
}

std::set<std::string> JournalReader::roots() const {
  std::map<std::string, std::string> latest;
  for (size_t index = 0; index < size(); ++index) {
    const std::string root = record(index).address.root;
    latest[without_connection_settings(root)] = root;
  }

  std::set<std::string> found;
  for (const auto& [store, root] : latest) found.insert(root);
  return found;
}

JournalFile::JournalFile(const std::string& path, Use use) {
  constexpr int kFlags = O_NONBLOCK | O_CLOEXEC;
  if (use == Use::kAppend) {
    std::error_code reported_by_open;
    std::filesystem::create_directories(folder_of(path), reported_by_open);
    file = FileDescriptor(open(path.c_str(), O_RDWR | O_CREAT | O_APPEND | kFlags, S_IRUSR | S_IWUSR));
    if (!file) throw system_error(path, "write the journal");
  } else {
    file = FileDescriptor(open(path.c_str(), O_RDONLY | kFlags));
    if (!file) throw system_error(path, "read");
  }

  warning = lock_file(file.get(), use == Use::kAppend, path,
                      "the journal is locked by another run; wait until that ends, and give each shard its own");
  if (!warning.empty()) warning = path + ": warning: " + warning;
}

Journal::Journal(std::string path)
    : path_(std::move(path)),
      opened_(path_, JournalFile::Use::kAppend),
      earlier_(opened_.file.get(), path_),
      size_(earlier_.end()) {
  // It holds copies of the documents, so only its owner may read it, even if it was there as an empty file.
  if (size_ == 0 && fchmod(opened_.file.get(), S_IRUSR | S_IWUSR) != 0) throw system_error(path_, "write the journal");

  append_bytes(size_ == 0 ? kFirstLine : "");
  flush_folders_above(opened_.file.get(), path_);
}

void Journal::append_bytes(std::string_view bytes) {
  const int file = opened_.file.get();
  const auto cut = [&] { return ftruncate(file, static_cast<off_t>(size_)) == 0; };
  if (has_loose_end_ && !cut()) throw system_error(path_, "write the journal");

  try {
    write_all(file, bytes, path_);
    if (fdatasync(file) != 0) throw system_error(path_, "write");
  } catch (const Error&) {
    has_loose_end_ = !cut();
    throw;
  }
  has_loose_end_ = false;
  size_ += bytes.size();
}

void Journal::append(Replacements replacements) {
  std::string bytes;
  for (const Replacement* each : replacements) {
    bytes += spelled({each->address, each->before, each->after.size(), stable_hash(each->after)});
  }

  try {
    const std::lock_guard lock(mutex_);
    append_bytes(bytes);
  } catch (const Error& error) {
    throw StoreFailure({error.where(), error.cause() + "; without a journal, nothing more is replaced"});
  }
}

bool Journal::has_records() const { return size_ > kFirstLine.size(); }

// One that stays is empty, and harmless.
void Journal::remove() { unlink(path_.c_str()); }

}  // namespace xsdlift::store
