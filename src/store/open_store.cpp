#include "store/archive/archive_store.h"
#include "store/folder_store.h"
#include "store/mixed_store.h"
#include "store/sql/table_store.h"
#include "store/store_name.h"
#include "store/xcap/xcap_store.h"

namespace xsdlift::store {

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

}  // namespace xsdlift::store
