// Walks the files and folders that the user named, and gives each document its names.
#pragma once

#include <unordered_set>

#include "store/safe_files.h"
#include "store/store.h"

namespace xsdlift::store {

// What is known of the arguments before any folder is entered.
struct FolderPlan {
  StoreOptions options;
  std::set<std::string, std::less<>> folders;  // The named ones, canonical.
  std::string common;                          // The deepest folder that holds all that is named.
  bool labels_from_common = false;             // Paths below their own argument would not tell two documents apart.

  const std::vector<std::string>& starts() const { return options.listed ? *options.listed : options.paths; }
};

// From `base` on, or from its AUID if that comes first.
std::string uri_of(const std::string& location, const std::string& base);

class FolderListing : public Listing {
 public:
  FolderListing(const FolderPlan& plan, Store::Tidy tidy) : plan_(plan), tidies_(tidy == Store::Tidy::kYes) {}

  std::optional<Entry> next() override;
  // `read_folder` throws unless it reaches the end of a folder.
  std::optional<OwnCount> own_count() const override { return std::nullopt; }

 private:
  struct Level {
    std::string inside;
    std::vector<FolderItem> items;  // Last first.
  };

  std::optional<Entry> start(const std::string& path);
  std::optional<Entry> start_listed(const std::string& path);
  std::optional<Entry> named_file(const std::string& path, Address address, const std::string& relative);
  Entry standard_input() const;
  std::optional<Entry> enter(const std::string& inside);
  std::optional<Entry> step();

  Entry entry_in_folder(const std::string& inside, Entry::Kind kind) const;
  const std::string& canonical_folder(const std::string& folder);
  bool claim_visit(const std::string& location);

  const FolderPlan& plan_;
  bool tidies_;
  size_t started_ = 0;
  std::string root_;  // The folder being walked, as the user wrote it.
  std::string canonical_root_;
  std::vector<Level> levels_;
  std::unordered_set<uint64_t> visited_;  // Of what was named.
  std::unordered_set<uint64_t> tidied_;
  std::pair<std::string, std::string> last_folder_;  // As written, and canonical.
};

}  // namespace xsdlift::store
