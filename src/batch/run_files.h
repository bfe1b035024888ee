// The files that a run reads and writes besides the documents. None is written over that is not an earlier one of its
// own kind.
#pragma once

#include <functional>
#include <set>
#include <vector>

#include "store/disk.h"

namespace xsdlift::batch {

// Tells from its first bytes whether a file is of some kind.
using KindTest = std::function<bool(std::string_view start)>;

// Throws unless `path` is absent, blank, no plain file, or passes the test. `kind` is "a report" or the like.
void check_overwrite(const std::string& path, std::string_view kind, const KindTest& is_of_kind);

// An empty path and "-" are passed over.
class RunFiles {
 public:
  // All that is read must be named first.
  void reads(const std::string& path);
  // Throws if the file has another use, is of another kind, or cannot be written. Changes nothing.
  void writes(const std::string& path, std::string_view kind, const KindTest& is_of_kind);

  // Canonical paths.
  const std::set<std::string>& written() const { return written_; }
  std::set<std::string> all() const;

 private:
  std::set<std::string> read_;
  std::set<std::string> written_;
  std::set<std::pair<dev_t, ino_t>> existing_;  // A hard link is the same file under another path.
};

// A file that grows during the run; "-" is standard output.
class GrowingFile {
 public:
  explicit GrowingFile(const std::string& path);

  void add(std::string_view text);
  void finish();

 private:
  void flush();

  std::string name_;
  store::FileDescriptor file_;
  std::string pending_;
};

}  // namespace xsdlift::batch
