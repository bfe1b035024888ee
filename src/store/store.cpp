#include "store/store.h"

#include <unistd.h>

#include <algorithm>

#include "base/paths.h"
#include "store/archive/archive_store.h"
#include "store/folder_store.h"
#include "store/mixed_store.h"
#include "store/sql/table_store.h"
#include "store/store_name.h"
#include "store/xcap/xcap_store.h"

namespace xsdlift {
namespace {

class HeldSource : public StoredBytes {
 public:
  explicit HeldSource(const Entry& entry) : held_(entry.held), name_(entry.name.path), memory_(held_->bytes, nullptr) {
    if (!held_->spooled) return;
    if (lseek(held_->spooled->get(), 0, SEEK_SET) != 0) throw system_error(name_, "read");
    file_.emplace(held_->spooled->get(), name_);
  }

  size_t read(std::span<char> buffer) override { return file_ ? file_->read(buffer) : memory_.read(buffer); }
  size_t expected_size() const override { return file_ ? file_->expected_size() : held_->bytes.size(); }
  std::optional<Access> access() const override { return held_->access; }

 private:
  std::shared_ptr<const HeldBytes> held_;
  std::string name_;
  JoinedSource memory_;
  std::optional<FileSource> file_;
};

}  // namespace

std::string Address::location() const { return joined_path(root, inside); }

std::unique_ptr<StoredBytes> open_held(const Entry& entry) {
  if (entry.error) throw *entry.error;
  return std::make_unique<HeldSource>(entry);
}

Access own_access(mode_t mode) {
  // The umask can only be read by setting it, so the first call must come before any thread.
  static const mode_t mask = [] {
    const mode_t found = umask(S_IRWXG | S_IRWXO);
    umask(found);
    return found;
  }();
  return {geteuid(), getegid(), mode & ~mask};
}

std::unique_ptr<Store> open_store(StoreOptions options) {
  own_access(0);
  std::vector<MixedStore::Part> parts;
  std::vector<std::string> files;
  for (const std::string& path : options.paths) {
    const StoreKind kind = kind_of_store(path);
    if (kind == StoreKind::kFiles) files.push_back(path);
    if (kind == StoreKind::kArchive) parts.push_back(archive_part(path, options));
    if (kind == StoreKind::kTable) parts.push_back(table_part(path, options));
    if (kind == StoreKind::kXcap) parts.push_back(xcap_part(path, options));
    if (kind != StoreKind::kFiles && kind != StoreKind::kXcap && options.listed)
      throw Error("--files-from names files, or documents of a server; use --select for an archive or a table");
  }

  if (parts.empty() || !files.empty()) {
    options.paths = files;
    parts.push_back({"", "", std::make_unique<FolderStore>(std::move(options))});
  }
  return parts.size() == 1 ? std::move(parts[0].store) : std::make_unique<MixedStore>(std::move(parts));
}

std::unique_ptr<Store> open_store_at(const std::set<std::string>& roots, const ServerOptions& server) {
  std::vector<MixedStore::Part> parts;
  std::set<std::string> folders;
  for (const std::string& root : roots) {
    if (!is_server_name(root) && !root.starts_with(kSqlitePrefix)) {
      folders.insert(root);
    } else {
      parts.push_back(kind_of_store(root) == StoreKind::kXcap
                          ? xcap_part(root, {.listed = std::vector<std::string>{}, .server = server})
                          : table_part_at(root));
    }
  }
  parts.push_back({"", "", std::make_unique<FolderStore>(folders)});
  return std::make_unique<MixedStore>(std::move(parts));
}

}  // namespace xsdlift
