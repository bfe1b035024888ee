#include "store/store.h"

#include <fmt/format.h>

#include "base/paths.h"
#include "splice/same_tree.h"
#include "store/journal.h"
#include "store/store_name.h"

namespace xsdlift::store {
namespace {

class CountedListing : public Listing {
 public:
  explicit CountedListing(std::unique_ptr<Listing> entries) : entries_(std::move(entries)) {}

  std::optional<Entry> next() override {
    std::optional<Entry> entry = entries_->next();
    if (entry) {
      ++seen_;
    } else if (const auto own = own_count(); own && own->entries != seen_) {
      throw StoreFailure({{own->store},
                          fmt::format("{} entries were read, but it counts {}; if it changed during the run, run again",
                                      seen_, own->entries)});
    }
    return entry;
  }

  std::optional<OwnCount> own_count() const override { return entries_->own_count(); }

 private:
  std::unique_ptr<Listing> entries_;
  size_t seen_ = 0;
};

// They may differ in quotes, references, the order of attributes, and the blanks between elements.
bool is_same_xml(const std::string& first, const std::string& second) {
  try {
    const IndexedDocument indexed(first, {});
    return splice::same_tree(indexed.top(), xml::as_node(Document::parse(second, "").tree()),
                             splice::Prefixes::kCompared, {});
  } catch (const Error&) {
    return false;
  }
}

std::vector<Replacement*> without_error(Replacements group) {
  std::vector<Replacement*> sound(group.begin(), group.end());
  std::erase_if(sound, [](const Replacement* each) { return !each->error.empty(); });
  return sound;
}

}  // namespace

std::string Address::location() const { return joined_path(without_connection_settings(root), inside); }

std::unique_ptr<Listing> Store::list(Tidy tidy) const { return std::make_unique<CountedListing>(entries(tidy)); }

std::unique_ptr<StoredBytes> Store::open(const Entry& entry) const {
  if (entry.error) throw *entry.error;
  return part_with(entry.address).bytes_of(entry);
}

// `work` gets those of one part that pass its checks.
void Store::for_each_group(std::span<Replacement> replacements,
                           const std::function<void(const Store&, Replacements)>& work) const {
  while (!replacements.empty()) {
    const Store& part = part_with(replacements[0].address);
    std::vector<Replacement*> group;
    for (Replacement& each : replacements) {
      if (group.size() == part.most_in_a_group() || &part_with(each.address) != &part) break;
      group.push_back(&each);
    }

    try {
      for (Replacement* each : group) {
        try {
          part.check_replaceable(each->address);
        } catch (const Error& error) {
          each->fail(error.cause());
        }
      }
      if (const std::vector<Replacement*> passed = without_error(group); !passed.empty()) work(part, passed);
    } catch (...) {
      for (Replacement& each : replacements) {
        if (each.error.empty()) each.fail("not known to be replaced, since the run has ended");
      }
      throw;
    }
    replacements = replacements.subspan(group.size());
  }
}

void Store::check_writes(std::span<Replacement> replacements) const {
  for_each_group(replacements, [](const Store& part, Replacements group) { part.write(group, Ending::kRollBack); });
}

void Store::replace(std::span<Replacement> replacements, Journal* journal) const {
  for_each_group(replacements, [&](const Store& part, Replacements group) {
    altered_.check();
    if (journal) journal->append(group);
    part.write(group, Ending::kCommit);

    const std::vector<Replacement*> written = without_error(group);
    if (written.empty()) return;
    std::vector<std::string> stored = part.read_back(written);
    for (size_t at = 0; at < written.size(); ++at) {
      if (written[at]->error.empty()) check_stored(*written[at], std::move(stored[at]), journal);
    }
  });
}

void Store::check_stored(Replacement& written, std::string stored, Journal* journal) const {
  if (stored == written.after) return;
  if (stored == written.before) {
    written.replaced = false;
    return written.fail("the store has accepted the write, but still gives the old bytes");
  }

  const bool is_same = is_same_xml(stored, written.after);
  if (!is_same && !part_with(written.address).may_have_altered(written))
    return written.fail("another writer has changed it just now, and that change stays; run again");

  // A second record lets undo know these bytes for ours.
  written.after = std::move(stored);
  if (journal) journal->append(std::array{&written});
  if (is_same) {
    written.warning = "the store keeps the same XML, but in other bytes than it was given";
    return;
  }

  written.fail("the store keeps other content than it was given");
  if (!journal) return;
  written.error += "; undo puts the old document back";
  altered_.add_failure({{written.path}, "the run ends, since the store alters one document after another"});
}

std::vector<std::string> Store::read_back(Replacements group) const {
  std::vector<std::string> stored(group.size());
  for (size_t at = 0; at < group.size(); ++at) {
    try {
      stored[at] = read(group[at]->address);
    } catch (const Error& error) {
      group[at]->fail("it was replaced, but cannot be read back: " + error.cause());
    }
  }
  return stored;
}

}  // namespace xsdlift::store
