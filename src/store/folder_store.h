// Documents as files: folders, single files, and standard input.
#pragma once

#include <mutex>
#include <unordered_map>

#include "store/folder_listing.h"
#include "store/locks.h"

namespace xsdlift::store {

class FolderStore : public Store {
 public:
  explicit FolderStore(StoreOptions options);
  // For undo. The folders need not be there any more, and cannot be listed.
  explicit FolderStore(const std::set<std::string>& roots);

  bool is_quick_to_list() const override { return true; }
  bool is_public() const override { return true; }  // Its copy gets the access of each folder.
  void find_same_named(const Entry& entry, const std::string& path,
                       const std::function<bool(const SameNamedDocument&)>& visit) const override;
  std::function<std::string(const Address&)> uri_naming(const std::set<std::string>& other_roots) const override;

  std::vector<std::string> lock(Sharing sharing) override;
  void check_replaceable(const Address& address) const override;
  // Flushing new files and freeing old ones both wait for the disk.
  unsigned waiting_threads() const override { return 6; }

  std::string read(const Address& address) const override;
  void tidy_around(const Address& address) override;

 private:
  std::unique_ptr<Listing> entries(Tidy tidy) const override;
  std::unique_ptr<StoredBytes> bytes_of(const Entry& entry) const override;
  void write(Replacements group, Ending ending) const override;

  void add_root(const std::string& folder);
  bool has_equal_labels() const;
  std::optional<migrate::DocumentName> namesake_in_run(const Entry& entry, const std::string& path) const;
  const std::vector<FolderItem>& items_of(const std::string& folder) const;

  FolderPlan plan_;
  std::set<std::string> roots_;  // The named folders, and those of the named files; only so many.
  FolderLocks locks_;
  std::unordered_set<uint64_t> tidied_;

  // For namesakes, and filled when they are first asked for.
  mutable std::mutex mutex_;
  mutable std::unordered_map<uint64_t, std::vector<std::string>> locations_by_key_;
  mutable std::map<std::string, std::vector<FolderItem>> items_by_folder_;
};

}  // namespace xsdlift::store
