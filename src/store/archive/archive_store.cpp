#include "store/archive/archive_store.h"

#include <fcntl.h>

#include <algorithm>
#include <filesystem>
#include <unordered_set>

#include "base/paths.h"
#include "base/text.h"
#include "store/archive/archive_reader.h"
#include "store/disk.h"
#include "store/folder_listing.h"

namespace xsdlift::store {
namespace {

constexpr size_t kLeastExpansionLimit = size_t{256} << 20;
constexpr size_t kMostExpansionFactor = 200;
constexpr size_t kMostBytesInMemory = size_t{8} << 20;

// Without "./" and a leading slash, as tar extracts it.
std::string plain_name(std::string_view name) {
  std::string plain;
  for (const std::string_view step : steps_of(name)) {
    if (step != ".") plain = joined_path(plain, step);
  }
  return plain;
}

struct ArchivePlan {
  std::string path;
  std::string root;
  size_t limit = 0;
  mode_t allowed = 0;  // A copy of a member is closed to those who cannot read the archive.
  size_t members = 0;
  std::set<std::string> linked;  // The members that hard links name.
};

class ArchiveListing : public Listing {
 public:
  explicit ArchiveListing(const ArchivePlan& plan) : plan_(plan), reader_(plan.path, plan.limit) {}

  std::optional<Entry> next() override {
    const NameLocale locale;
    archive_entry* header = reader_.next();
    if (!header) return std::nullopt;

    const std::string name = plain_name(archive_entry_pathname(header));
    Entry entry{.kind = kind_of(header),
                .name = {joined_path(plan_.path, name), joined_path(plan_.root, name), name},
                .address = {plan_.root, name},
                .label = name,
                .uri = uri_of("/" + name, "/")};
    entry.held = hold(header, name, entry.kind);
    entry.size = entry.held->spooled ? reader_.expected_size() : entry.held->bytes.size();

    const bool is_repeated = entry.kind != Entry::Kind::kFolder && !names_.insert(stable_hash(name)).second;
    if (is_repeated) refuse(entry, "the archive has an earlier member of this name");
    if (std::ranges::count(steps_of(name), "..") > 0) refuse(entry, "its name leads out of the archive");
    if (name.empty() && entry.kind != Entry::Kind::kFolder) refuse(entry, "it has no name");
    return entry;
  }

  // From the first reading, which has met the end mark.
  std::optional<OwnCount> own_count() const override { return OwnCount{plan_.path, plan_.members}; }

 private:
  static void refuse(Entry& entry, const char* cause) {
    entry.kind = Entry::Kind::kUnreadable;
    entry.error.emplace(Location{entry.name.path}, cause);
  }

  // A hard link counts as a copy of its target.
  Entry::Kind kind_of(archive_entry* header) const {
    if (const char* target = archive_entry_hardlink(header))
      return kept_.contains(plain_name(target)) ? Entry::Kind::kDocument : Entry::Kind::kSpecial;

    const mode_t type = archive_entry_filetype(header);
    if (type == AE_IFDIR) return Entry::Kind::kFolder;
    if (type == AE_IFLNK) return Entry::Kind::kLink;
    return type == AE_IFREG ? Entry::Kind::kDocument : Entry::Kind::kSpecial;
  }

  std::shared_ptr<const HeldBytes> hold(archive_entry* header, const std::string& name, Entry::Kind kind) {
    const auto held = std::make_shared<HeldBytes>();
    const char* target = kind == Entry::Kind::kDocument ? archive_entry_hardlink(header) : nullptr;
    if (target) *held = *kept_.at(plain_name(target));
    if (!target && kind == Entry::Kind::kDocument) read_content(*held, name);

    held->header = std::shared_ptr<archive_entry>(archive_entry_clone(header), archive_entry_free);
    held->access = own_access(0);
    held->access.mode = archive_entry_perm(header) & plan_.allowed;
    if (const char* link = archive_entry_symlink(header)) held->link = link;

    if (kind == Entry::Kind::kDocument && !held->spooled && plan_.linked.contains(name)) kept_[name] = held;
    return held;
  }

  void read_content(HeldBytes& held, const std::string& name) {
    held.bytes = read_some(reader_, std::min(reader_.expected_size(), kMostBytesInMemory) + 1);
    if (held.bytes.size() <= std::min(reader_.expected_size(), kMostBytesInMemory)) return;

    const std::string folder = std::filesystem::temp_directory_path().string();
    held.spooled =
        std::make_shared<FileDescriptor>(open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, S_IRUSR | S_IWUSR));
    if (!*held.spooled) throw system_error(folder, "make a temporary file for " + name);
    for (; !held.bytes.empty(); held.bytes = read_some(reader_, kMostBytesInMemory))
      write_all(held.spooled->get(), held.bytes, folder);
    held.bytes.shrink_to_fit();
  }

  const ArchivePlan& plan_;
  ArchiveReader reader_;
  std::unordered_set<uint64_t> names_;
  std::map<std::string, std::shared_ptr<const HeldBytes>> kept_;
};

class ArchiveStore : public Store {
 public:
  explicit ArchiveStore(ArchivePlan plan) : plan_(std::move(plan)) {}

  bool is_public() const override { return (plan_.allowed & S_IROTH) != 0; }
  std::function<std::string(const Address&)> uri_naming(const std::set<std::string>& /*other_roots*/) const override {
    return [](const Address& address) { return uri_of("/" + address.inside, "/"); };
  }

  std::vector<std::string> lock(Sharing /*sharing*/) override { throw not_in_place(); }
  void check_replaceable(const Address& /*address*/) const override {}
  std::string read(const Address& /*address*/) const override { throw not_in_place(); }

 private:
  std::unique_ptr<Listing> entries(Tidy /*tidy*/) const override { return std::make_unique<ArchiveListing>(plan_); }
  void write(Replacements /*group*/, Ending /*ending*/) const override { throw not_in_place(); }

  Error not_in_place() const {
    return {{plan_.path},
            "an archive is not changed in place; write a new one with --out, such as --out migrated.tar.gz, and keep "
            "this one as the way back"};
  }

  ArchivePlan plan_;
};

}  // namespace

MixedStore::Part archive_part(const std::string& path, const StoreOptions& options) {
  const std::string canonical = canonical_path(path);
  const auto size = static_cast<size_t>(std::filesystem::file_size(path));
  ArchivePlan plan{
      path, "archive:" + canonical,
      options.max_expansion > 0 ? options.max_expansion : std::max(kLeastExpansionLimit, kMostExpansionFactor * size),
      static_cast<mode_t>(is_open_to_all(canonical) ? ACCESSPERMS : S_IRWXU)};

  const NameLocale locale;
  ArchiveReader reader(path, plan.limit);
  std::string buffer(size_t{64} << 10, '\0');
  while (archive_entry* header = reader.next()) {
    ++plan.members;
    if (const char* target = archive_entry_hardlink(header)) plan.linked.insert(plain_name(target));
    while (reader.read(buffer) > 0) continue;
  }
  return {"archive:" + canonical, std::string(last_step_of(path)), std::make_unique<ArchiveStore>(std::move(plan))};
}

}  // namespace xsdlift::store
