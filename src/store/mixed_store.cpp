#include "store/mixed_store.h"

#include <algorithm>

#include "base/paths.h"
#include "store/store_name.h"

namespace xsdlift::store {
namespace {

class MixedListing : public Listing {
 public:
  MixedListing(std::span<const MixedStore::Part> parts, Store::Tidy tidy) : parts_(parts), tidy_(tidy) {}

  std::optional<Entry> next() override {
    for (; !parts_.empty(); parts_ = parts_.subspan(1)) {
      if (!current_) current_ = parts_[0].store->list(tidy_);
      std::optional<Entry> entry = current_->next();
      if (entry) entry->name.relative = entry->label = joined_path(parts_[0].folder, entry->label);
      if (entry) return entry;
      current_.reset();
    }
    return std::nullopt;
  }

  // Each part is held against its own.
  std::optional<OwnCount> own_count() const override { return std::nullopt; }

 private:
  std::span<const MixedStore::Part> parts_;
  Store::Tidy tidy_;
  std::unique_ptr<Listing> current_;
};

}  // namespace

MixedStore::MixedStore(std::vector<Part> parts) {
  for (Part& part : parts) {
    part.root = without_connection_settings(part.root);
    if (std::ranges::count(parts_, part.root, &Part::root) > 0) continue;

    const std::string stem = part.folder;
    for (int number = 2; std::ranges::count(parts_, part.folder, &Part::folder) > 0; ++number)
      part.folder = stem + "-" + std::to_string(number);
    parts_.push_back(std::move(part));
  }
}

Store& MixedStore::store_of(const Address& address) const {
  const auto found = std::ranges::find(parts_, without_connection_settings(address.root), &Part::root);
  return *(found == parts_.end() ? parts_.back() : *found).store;
}

std::unique_ptr<Listing> MixedStore::entries(Tidy tidy) const { return std::make_unique<MixedListing>(parts_, tidy); }

std::function<std::string(const Address&)> MixedStore::uri_naming(const std::set<std::string>& other_roots) const {
  std::map<const Store*, std::function<std::string(const Address&)>> namings;
  for (const Part& part : parts_) namings[part.store.get()] = part.store->uri_naming(other_roots);
  return [this, namings](const Address& address) { return namings.at(&store_of(address))(address); };
}

std::vector<std::string> MixedStore::lock(Sharing sharing) {
  std::vector<std::string> warnings;
  for (const Part& part : parts_) std::ranges::copy(part.store->lock(sharing), std::back_inserter(warnings));
  return warnings;
}

}  // namespace xsdlift::store
