// What an in-place run saves before it replaces a file, so that `undo` can restore every byte.
#pragma once

#include <mutex>
#include <optional>

#include "store/disk.h"
#include "store/store.h"

namespace xsdlift::store {

struct JournalRecord {
  Address address;
  std::string before;
  uint64_t after_size = 0;
  uint64_t after_hash = 0;

  bool is_after(std::string_view bytes) const;
};

bool is_journal(std::string_view start);

class JournalReader {
 public:
  // Throws if the file is not a journal, or is damaged anywhere but at its end.
  JournalReader(int descriptor, std::string path);

  // One for each store, with the settings of the last run that connected to it.
  std::set<std::string> roots() const;
  size_t size() const { return offsets_.size(); }
  JournalRecord record(size_t index) const;
  // Where the last whole record ends; 0 if not even the first line is whole.
  uint64_t end() const { return end_; }
  bool is_cut_off() const { return cut_off_; }

 private:
  std::string read_at(uint64_t offset, size_t count) const;
  // Moves `offset` past the record, as far as its first line tells.
  std::optional<JournalRecord> read_record(uint64_t& offset) const;

  int descriptor_;
  std::string path_;
  std::vector<uint64_t> offsets_;
  uint64_t size_ = 0;
  uint64_t end_ = 0;
  bool cut_off_ = false;
};

// An open journal, locked against other runs.
struct JournalFile {
  enum class Use { kRead, kAppend };
  JournalFile(const std::string& path, Use use);

  FileDescriptor file;
  std::string warning;  // If it could not be locked.
};

// May be shared between threads.
class Journal {
 public:
  // Makes the file, or continues the one that is there. Once this returns, a power cut cannot lose it.
  explicit Journal(std::string path);

  // Returns once the records are on disk. Throws a StoreFailure, and then the journal is as it was.
  void append(Replacements replacements);

  // The records of earlier runs.
  const JournalReader& earlier() const { return earlier_; }
  const std::string& warning() const { return opened_.warning; }
  bool has_records() const;
  void remove();

 private:
  void append_bytes(std::string_view bytes);

  std::string path_;
  JournalFile opened_;
  JournalReader earlier_;
  std::mutex mutex_;
  uint64_t size_ = 0;
  bool has_loose_end_ = true;  // Bytes after `size_` must be cut before more are appended.
};

}  // namespace xsdlift::store
