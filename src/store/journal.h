// What an in-place run saves before it replaces a file, so that `undo` can restore every byte.
#pragma once

#include <mutex>
#include <optional>

#include "store/replace.h"

namespace xsdlift {

struct JournalRecord {
  std::string root;
  std::string inside;
  std::string before;
  uint64_t after_size = 0;
  uint64_t after_hash = 0;
};

class JournalReader {
 public:
  // Throws if the file is not a journal, or is damaged anywhere but at its end.
  JournalReader(int descriptor, std::string path);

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
  uint64_t end_ = 0;
  bool cut_off_ = false;
};

// May be shared between threads. The file is made with the first record; one that exists is continued.
class Journal {
 public:
  explicit Journal(std::string path);

  // Returns once the records are on disk. If it throws, the journal is as it was.
  void append(std::span<const Replacement> replacements);
  void create();
  const std::string& path() const { return path_; }

 private:
  void open_file();
  void append_bytes(std::string_view bytes);

  std::string path_;
  std::mutex mutex_;
  FileDescriptor file_;
  uint64_t size_ = 0;
};

// Keeps a second run off an open journal.
void lock_journal(int descriptor, const std::string& path);

}  // namespace xsdlift
