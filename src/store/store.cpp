#include "store/store.h"

#include "base/paths.h"
#include "store/folder_store.h"

namespace xsdlift {

std::string Address::location() const { return joined_path(root, inside); }

std::unique_ptr<Store> open_store(StoreOptions options) { return std::make_unique<FolderStore>(std::move(options)); }

std::unique_ptr<Store> open_store_at(const std::set<std::string>& roots) {
  return std::make_unique<FolderStore>(roots);
}

}  // namespace xsdlift
