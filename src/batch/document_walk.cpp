#include "batch/document_walk.h"

#include "batch/document_source.h"
#include "store/disk.h"

namespace xsdlift::batch {
namespace {

diff::StoredDocument load_entry(const store::Store& store, const store::Entry& entry) {
  std::optional<DocumentSource> source;
  try {
    source.emplace(store, entry);
  } catch (const Error& error) {
    // An unreadable file among others may be anything.
    if (entry.is_file() && entry.kind != store::Entry::Kind::kUnreadable) throw;
    throw diff::UnreadDocuments(error.where(), error.cause());
  }
  return {entry.name.path, read_all(*source, entry.name.path)};
}

}  // namespace

diff::DocumentWalk walk_of(const StoreChoice& choice) {
  if (choice.paths.empty()) return {};
  const auto selection = std::make_shared<Selection>();
  const std::shared_ptr<const store::Store> store = store::open_store(choice.options(*selection));

  return [store, selection](const diff::DocumentVisitor& visit) {
    using enum store::Entry::Kind;
    const std::unique_ptr<store::Listing> listing = store->list();
    size_t count = 0;
    while (const std::optional<store::Entry> entry = listing->next()) {
      const bool is_linked_file = entry->kind == kLink && entry->is_file() && store::is_plain_file(entry->name.path);
      if (!selection->select(*entry) || (entry->kind != kDocument && entry->kind != kUnreadable && !is_linked_file))
        continue;
      visit(entry->label, [&] { return load_entry(*store, *entry); });
      ++count;
    }
    if (count == 0) throw Error("--documents names no document");
  };
}

}  // namespace xsdlift::batch
