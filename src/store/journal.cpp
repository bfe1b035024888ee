#include "store/journal.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <sstream>

#include "base/text.h"

namespace xsdlift {
namespace {

constexpr std::string_view kMagic = "xsdlift journal ";
constexpr std::string_view kFirstLine = "xsdlift journal 1\n";
constexpr size_t kMaxHeadBytes = 160;

std::string head_of(const JournalRecord& record) {
  return fmt::format("file {} {} {} {} {}", record.root.size(), record.inside.size(), record.before.size(),
                     record.after_size, record.after_hash);
}

// The first line ends with a hash of its own fields, so that a damaged length is not taken for a cut.
std::string spelled(const JournalRecord& record) {
  const std::string body = record.root + "\n" + record.inside + "\n" + record.before + "\n";
  const std::string head = fmt::format("{} {}", head_of(record), stable_hash(body));
  return fmt::format("{} {}\n{}", head, stable_hash(head), body);
}

}  // namespace

void lock_journal(int descriptor, const std::string& path) {
  if (flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    throw Error({path}, "the journal is locked by another run; wait until that ends, and give each shard its own");
  }
}

JournalReader::JournalReader(int descriptor, std::string path) : descriptor_(descriptor), path_(std::move(path)) {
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
  std::string bytes(count, '\0');
  const ssize_t got = pread(descriptor_, bytes.data(), count, static_cast<off_t>(offset));
  if (got < 0) throw system_error(path_, "read");
  bytes.resize(static_cast<size_t>(got));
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
      std::ranges::max(sizes) > kMaxFileBytes)
    return std::nullopt;
  const size_t length = sizes[0] + sizes[1] + sizes[2] + 3;
  const std::string body = read_at(offset + line_end + 1, length);
  // A whole record with the wrong hash is damage, unless it ends in the zeros of an unfinished write.
  if (body.size() == length && body.back() != '\0' && stable_hash(body) != body_hash) return std::nullopt;
  offset += line_end + 1 + length;
  if (body.size() != length || body.back() == '\0') return std::nullopt;
  record.root = body.substr(0, sizes[0]);
  record.inside = body.substr(sizes[0] + 1, sizes[1]);
  record.before = body.substr(sizes[0] + sizes[1] + 2, sizes[2]);
  return record;
}

JournalRecord JournalReader::record(size_t index) const {
  uint64_t offset = offsets_.at(index);
  auto found = read_record(offset);
  if (!found) throw Error({path_}, "the journal changed while it was read");
  return std::move(*found);
}

Journal::Journal(std::string path) : path_(std::move(path)) {
  if (access(path_.c_str(), F_OK) == 0) open_file();
}

void Journal::create() {
  const std::lock_guard lock(mutex_);
  if (!file_) open_file();
}

void Journal::open_file() {
  const std::filesystem::path folder = std::filesystem::absolute(path_).parent_path();
  std::error_code reported_by_open;
  std::filesystem::create_directories(folder, reported_by_open);
  // It holds copies of the documents, so only its owner may read it.
  FileDescriptor file(open(path_.c_str(), O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0600));
  if (!file) throw system_error(path_, "write the journal");
  lock_journal(file.get(), path_);
  size_ = JournalReader(file.get(), path_).end();
  if (ftruncate(file.get(), static_cast<off_t>(size_)) != 0) throw system_error(path_, "write the journal");
  file_ = std::move(file);
  append_bytes("");
  fsync(FileDescriptor(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)).get());
}

void Journal::append_bytes(std::string_view bytes) {
  const std::string_view first = size_ == 0 ? kFirstLine : "";
  try {
    write_all(file_.get(), first, path_);
    write_all(file_.get(), bytes, path_);
    if (fdatasync(file_.get()) != 0) throw system_error(path_, "write");
    size_ += first.size() + bytes.size();
  } catch (const Error&) {
    // If this fails too, the next record opens the file anew and cuts it then.
    if (ftruncate(file_.get(), static_cast<off_t>(size_)) != 0) file_ = FileDescriptor();
    throw;
  }
}

void Journal::append(std::span<const Replacement> replacements) {
  std::string bytes;
  for (const Replacement& each : replacements)
    bytes += spelled({each.root, each.inside, each.before, each.after.size(), stable_hash(each.after)});
  const std::lock_guard lock(mutex_);
  if (!file_) open_file();
  append_bytes(bytes);
}

}  // namespace xsdlift
