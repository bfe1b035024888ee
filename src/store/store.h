// The files that a run is about, in a fixed order, without ever holding all their names.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace xsdlift {

struct Entry {
  enum class Kind { kFile, kLink, kSpecial, kTemporary, kUnreadable, kStandardInput };

  Kind kind = Kind::kFile;
  std::string root;      // The folder that the user named, or that holds the named file.
  std::string inside;    // Below `root`.
  std::string relative;  // In reports, and under --out.
  bool named = false;    // Given by itself, not found in a folder.
  std::string error;

  std::string path() const;
};

struct StoreOptions {
  std::vector<std::string> paths;
  std::optional<std::vector<std::string>> listed;  // From --files-from. With one folder in `paths`, they lie in it.
  std::set<std::string> excluded;                  // Canonical paths of the run's own files.
  uint64_t shard = 0;                              // From 0.
  uint64_t shards = 1;
};

class Store {
 public:
  // Throws if a path does not exist.
  explicit Store(const StoreOptions& options);

  std::optional<Entry> next();
  bool in_shard(const Entry& entry) const;

 private:
  struct Level {
    std::string inside;
    std::vector<std::pair<std::string, unsigned char>> names;  // With their types, last first.
  };
  std::optional<Entry> start(const std::string& path);
  std::optional<Entry> start_listed(const std::string& path);
  std::optional<Entry> enter(const std::string& inside);
  Entry entry_for(const std::string& inside, Entry::Kind kind) const;

  const StoreOptions& options_;
  size_t started_ = 0;
  std::string root_;
  std::string canonical_root_;
  std::vector<Level> levels_;
};

// One path a line, or separated by NUL bytes.
std::vector<std::string> read_path_list(const std::string& file);
// Both canonical. A folder lies within itself.
bool lies_within(const std::string& path, const std::string& folder);
bool is_folder(const std::string& path);

}  // namespace xsdlift
