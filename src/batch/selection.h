// Which entries of a store a run takes: --files-from, --select and --shard.
#pragma once

#include <map>
#include <vector>

#include "base/session.h"
#include "store/store.h"

namespace xsdlift::batch {

// One path a line, or separated by NUL bytes.
std::vector<std::string> read_path_list(const std::string& file);

class Selection {
 public:
  // An RFC 4826 resource list, whose entries name documents and folders.
  void read_list(const std::string& path);
  // For a server, which is asked for what the list names.
  std::vector<std::string> take_list();
  // "K/N"
  void set_shard(const std::string& text);

  bool select(const store::Entry& entry);
  // The next entry that it selects.
  std::optional<store::Entry> next_of(store::Listing& listing);
  // The same, without the folders of an archive.
  std::optional<store::Entry> next_file_of(store::Listing& listing);

  bool has_list() const { return has_list_; }
  bool is_shard() const { return shards_ > 1; }
  // Whether any shard had something to take.
  bool found_anything() const { return found_anything_; }
  std::vector<std::string> warnings() const;

 private:
  struct Listed {
    std::string uri;
    Location where;
    bool matched = false;
  };
  using Index = std::multimap<std::string, size_t, std::less<>>;

  void add(Listed entry);
  bool mark_listed(const store::Entry& entry);
  bool mark_matches(const Index& index, std::string_view path);

  bool has_list_ = false;
  std::vector<Listed> listed_;
  Index by_path_;
  Index by_xcap_name_;  // Entries that begin with an XCAP root, from their AUID on.
  std::vector<std::string> ignored_;
  uint64_t shard_ = 0;  // From 0.
  uint64_t shards_ = 1;
  bool found_anything_ = false;
};

// How many entries a run will take. None if the store would have to be read for that.
std::optional<size_t> count_entries(const Session& session, const store::Store& store, Selection selection);

}  // namespace xsdlift::batch
