#include "store/folder_store.h"

#include <dirent.h>
#include <fcntl.h>
#include <unistd.h>

#include "base/paths.h"
#include "base/text.h"
#include "base/xcap_path.h"
#include "store/disk.h"
#include "store/replace.h"

namespace xsdlift::store {
namespace {

// Each lock holds a descriptor. Past this, the common folder is locked as shared, and each file when it is replaced.
constexpr size_t kMaxLockedFolders = 64;

class FileBytes : public StoredBytes {
 public:
  explicit FileBytes(const std::string& path)
      : path_(path),
        file_(path == "-" ? dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY | O_CLOEXEC)),
        source_(file_.get(), path) {}

  size_t read(std::span<char> buffer) override { return source_.read(buffer); }
  size_t expected_size() const override { return source_.expected_size(); }

  std::optional<Access> access() const override {
    if (!S_ISREG(source_.status().st_mode)) return std::nullopt;
    return Access::of_file(file_.get(), source_.status(), path_);
  }

 private:
  std::string path_;
  FileDescriptor file_;
  FileSource source_;
};

}  // namespace

FolderStore::FolderStore(StoreOptions options) : plan_{std::move(options)} {
  const StoreOptions& given = plan_.options;
  if (given.listed && !given.paths.empty() && (given.paths.size() > 1 || !is_folder(given.paths[0]))) {
    throw Error("with --files-from, give no PATH, or the one folder in which the listed files lie");
  }

  for (const std::string& path : given.paths) {
    if (path == "-") continue;
    if (access(path.c_str(), F_OK) != 0) throw system_error(path, "read");
    add_root(is_folder(path) ? *plan_.folders.insert(canonical_path(path)).first : canonical_path(folder_of(path)));
  }

  std::optional<std::string> last_folder;
  for (const std::string& path : given.paths.empty() ? plan_.starts() : std::vector<std::string>{}) {
    if (std::exchange(last_folder, folder_of(path)) == folder_of(path)) continue;
    try {
      add_root(canonical_path(folder_of(path)));
    } catch (const Error&) {
      // The listing reports it, and goes on with the other files.
    }
  }

  plan_.labels_from_common = given.paths.size() > 1 && has_equal_labels();
}

FolderStore::FolderStore(const std::set<std::string>& roots) {
  for (const std::string& root : roots) add_root(root);
}

void FolderStore::add_root(const std::string& folder) {
  plan_.common = plan_.common.empty() ? folder : common_folder(plan_.common, folder);
  if (roots_.size() <= kMaxLockedFolders) roots_.insert(folder);
}

bool FolderStore::has_equal_labels() const {
  FolderListing listing(plan_, Tidy::kNo);
  std::unordered_set<uint64_t> labels;
  while (const std::optional<Entry> entry = listing.next()) {
    if (!labels.insert(stable_hash(entry->label)).second) return true;
  }
  return false;
}

std::unique_ptr<Listing> FolderStore::entries(Tidy tidy) const { return std::make_unique<FolderListing>(plan_, tidy); }

std::unique_ptr<StoredBytes> FolderStore::bytes_of(const Entry& entry) const {
  if (entry.named && entry.name.path != "-" && !status_of(entry.name.path))
    throw NoSuchDocument({entry.name.path}, "cannot read: No such file or directory");
  return std::make_unique<FileBytes>(entry.name.path);
}

std::function<std::string(const Address&)> FolderStore::uri_naming(const std::set<std::string>& other_roots) const {
  std::string base = plan_.common;
  for (const std::string& root : other_roots) {
    if (root.starts_with('/')) base = base.empty() ? root : common_folder(base, root);
  }
  return [base](const Address& address) { return uri_of(address.location(), base); };
}

std::optional<migrate::DocumentName> FolderStore::namesake_in_run(const Entry& entry, const std::string& path) const {
  if (plan_.starts().size() < 2) return std::nullopt;

  const std::lock_guard lock(mutex_);
  FolderListing listing(plan_, Tidy::kNo);
  for (auto each = locations_by_key_.empty() ? listing.next() : std::nullopt; each; each = listing.next()) {
    for (const std::string& key : each->name.relative_keys()) {
      std::vector<std::string>& locations = locations_by_key_[stable_hash(key)];
      if (locations.size() < 2) locations.push_back(each->name.location);
    }
  }

  for (const std::string& location : locations_by_key_[stable_hash(path)]) {
    if (location != entry.name.location) return migrate::DocumentName{location, location, path};
  }
  return std::nullopt;
}

const std::vector<FolderItem>& FolderStore::items_of(const std::string& folder) const {
  const std::lock_guard lock(mutex_);
  if (const auto known = items_by_folder_.find(folder); known != items_by_folder_.end()) return known->second;

  // The user cannot have named what the user cannot list.
  const bool is_closed = access(folder.c_str(), R_OK) != 0 && errno == EACCES;
  return items_by_folder_[folder] = is_closed ? std::vector<FolderItem>{} : read_folder(folder);
}

// A path that starts below some folder could also start below any folder beside that one.
void FolderStore::find_same_named(const Entry& entry, const std::string& path,
                                  const std::function<bool(const SameNamedDocument&)>& visit) const {
  if (const auto other = namesake_in_run(entry, path); other && visit({*other, true})) return;

  const std::string& location = entry.name.location;
  if (!location.ends_with("/" + path)) return;
  std::string start = location.substr(0, location.size() - path.size() - 1);

  const auto xcap = find_xcap_path(location);
  const bool has_user = xcap && xcap->user_end > 0;
  if (has_user && start.size() < xcap->user_end) return;
  if (has_user) start.resize(xcap->user_end);
  if (start.empty() || (!has_user && lies_within(canonical_path("."), start))) return;

  const std::string parent = folder_of(start);
  for (const FolderItem& item : items_of(parent)) {
    const std::string other = joined_path(parent, item.name) + location.substr(start.size());
    if (item.type != DT_DIR || other == location || access(other.c_str(), F_OK) != 0) continue;
    if (visit({{other, other, path}, has_user})) return;
  }
}

std::vector<std::string> FolderStore::lock(Sharing sharing) {
  if (roots_.size() > kMaxLockedFolders) {
    locks_.take(plan_.common, true);
    return locks_.warnings();
  }

  // In this order, a folder is locked before those inside it.
  for (const std::string& root : roots_) {
    const bool is_all_ours = sharing == Sharing::kAlone && plan_.folders.contains(root) && !plan_.options.listed;
    locks_.take(root, !is_all_ours);
  }
  return locks_.warnings();
}

void FolderStore::check_replaceable(const Address& address) const { check_file_replaceable(address); }

void FolderStore::write(Replacements group, Ending ending) const {
  if (ending == Ending::kCommit) return replace_files(group);
  for (Replacement* each : group) rehearse_replacing(*each);
}

std::string FolderStore::read(const Address& address) const { return read_stored_file(address); }

void FolderStore::tidy_around(const Address& address) {
  const std::string folder = folder_of(address.location());
  if (tidied_.insert(stable_hash(folder)).second) remove_abandoned_in(folder);
}

}  // namespace xsdlift::store
