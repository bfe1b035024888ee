#include "store/folder_listing.h"

#include <dirent.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>

#include "base/paths.h"
#include "base/text.h"
#include "base/xcap_path.h"
#include "store/disk.h"

namespace xsdlift::store {
namespace {

using Kind = Entry::Kind;

Kind kind_of(unsigned type) {
  if (type == DT_REG) return Kind::kDocument;
  return type == DT_LNK ? Kind::kLink : Kind::kSpecial;
}

bool is_version_control(const FolderItem& item) {
  return item.name == ".git" || item.name == ".svn" || item.name == ".hg";
}

bool climbs(std::string_view path) { return path == ".." || path.starts_with("../"); }

Entry unreadable(const std::string& path, const Error& error) {
  return {
      .kind = Kind::kUnreadable, .name = {path, "", path}, .label = path, .uri = path, .named = true, .error = error};
}

}  // namespace

std::string uri_of(const std::string& location, const std::string& base) {
  const auto xcap = find_xcap_path(location);
  if (xcap && xcap->start < base.size()) return location.substr(xcap->start);
  return path_below(location, lies_within(location, base) ? base : "/");
}

const std::string& FolderListing::canonical_folder(const std::string& folder) {
  if (last_folder_.second.empty() || last_folder_.first != folder) last_folder_ = {folder, canonical_path(folder)};
  return last_folder_.second;
}

// What lies in a named folder is visited there.
bool FolderListing::claim_visit(const std::string& location) {
  for (std::string above = location; !plan_.options.listed && above.size() > 1;) {
    above = folder_of(above);
    if (plan_.folders.contains(above)) return false;
  }
  return visited_.insert(stable_hash(location)).second;
}

Entry FolderListing::entry_in_folder(const std::string& inside, Kind kind) const {
  const std::string location = joined_path(canonical_root_, inside);
  return {.kind = kind,
          .name = {joined_path(root_, inside), location, inside, canonical_root_},
          .address = {canonical_root_, inside},
          .label = plan_.labels_from_common ? path_below(location, plan_.common) : inside,
          .uri = uri_of(location, plan_.common)};
}

std::optional<Entry> FolderListing::enter(const std::string& inside) {
  try {
    Level level{inside, read_folder(joined_path(root_, inside))};
    std::erase_if(level.items, is_version_control);
    std::ranges::sort(level.items, std::greater<>(), &FolderItem::name);
    levels_.push_back(std::move(level));
    return std::nullopt;
  } catch (const Error& error) {
    Entry entry = entry_in_folder(inside, Kind::kUnreadable);
    entry.error = error;
    return entry;
  }
}

std::optional<Entry> FolderListing::step() {
  Level& level = levels_.back();
  if (level.items.empty()) {
    levels_.pop_back();
    return std::nullopt;
  }

  const FolderItem item = std::move(level.items.back());
  level.items.pop_back();
  const std::string inside = joined_path(level.inside, item.name);
  if (item.type == DT_DIR) return enter(inside);

  if (item.type == DT_REG && is_temporary_name(item.name)) {
    if (tidies_) remove_if_abandoned(joined_path(root_, inside));
    return std::nullopt;
  }
  Entry entry = entry_in_folder(inside, kind_of(item.type));
  if (plan_.options.excluded.contains(entry.name.location)) return std::nullopt;
  return entry;
}

// Standard input that is redirected from a file is that document.
Entry FolderListing::standard_input() const {
  Entry entry{.name = {"-", "", "-"}, .label = "-", .uri = "-", .named = true};
  const std::string& given = plan_.options.standard_input_path;
  if (!given.empty()) entry.name.location = canonical_path(given);

  struct stat status {};
  const bool is_whole_file =
      fstat(STDIN_FILENO, &status) == 0 && S_ISREG(status.st_mode) && lseek(STDIN_FILENO, 0, SEEK_CUR) == 0;
  if (given.empty() && is_whole_file && status.st_nlink > 0) {
    std::error_code no_name;
    entry.name.location = std::filesystem::read_symlink("/proc/self/fd/0", no_name).string();
  }

  if (!entry.name.location.empty()) entry.uri = uri_of(entry.name.location, folder_of(entry.name.location));
  return entry;
}

std::optional<Entry> FolderListing::named_file(const std::string& path, Address address, const std::string& relative) {
  const std::string_view name = last_step_of(path);
  const std::string& folder = canonical_folder(folder_of(path));
  if (tidies_ && tidied_.insert(stable_hash(folder)).second) remove_abandoned_in(folder);
  if (is_temporary_name(name)) return std::nullopt;

  const auto status = status_of(path, Links::kNotFollowed);
  Entry entry{.kind = status ? kind_of(IFTODT(status->st_mode)) : Kind::kDocument,
              .name = {path, joined_path(folder, name), relative},
              .address = std::move(address),
              .named = true};
  entry.label = plan_.labels_from_common ? path_below(entry.name.location, plan_.common) : relative;
  entry.uri = uri_of(entry.name.location, plan_.common);

  // A link stands for its target, and a pipe has no location.
  if (entry.kind != Kind::kDocument && plan_.options.follows_named_links) {
    const auto target = status_of(path);
    const bool is_stored = target && S_ISREG(target->st_mode) && target->st_nlink > 0;
    entry.name.location = is_stored ? canonical_path(path) : "";
    entry.kind = Kind::kDocument;
  }

  const std::string& location = entry.name.location;
  if (!location.empty() && (plan_.options.excluded.contains(location) || !claim_visit(location))) return std::nullopt;
  return entry;
}

std::optional<Entry> FolderListing::start(const std::string& path) {
  if (path == "-") return standard_input();
  if (!is_folder(path)) {
    const std::string name(last_step_of(path));
    return named_file(path, {canonical_folder(folder_of(path)), name}, name);
  }

  root_ = path;
  canonical_root_ = canonical_path(path);
  return claim_visit(canonical_root_) ? enter("") : std::nullopt;
}

// A listed folder is passed over: `find` lists the files in it too.
std::optional<Entry> FolderListing::start_listed(const std::string& path) {
  const std::string name(last_step_of(path));
  if (plan_.options.paths.empty()) {
    if (is_folder(path)) return std::nullopt;
    const std::string relative = path_below(climbs(path) ? canonical_path(path) : path, "");
    return named_file(path == "-" ? "./-" : path, {canonical_folder(folder_of(path)), name}, relative);
  }

  // The path may be relative to the folder, or lead into it from the current one.
  const std::string& root = plan_.options.paths[0];
  const bool is_in_root = !path.starts_with('/') && !climbs(path) && status_of(joined_path(root, path));
  const std::string from_here = is_in_root ? "" : joined_path(canonical_folder(folder_of(path)), name);
  const std::string inside = lies_within(from_here, plan_.common) ? path_below(from_here, plan_.common) : path;
  if (inside.starts_with('/') || climbs(inside)) throw Error({path}, "the file lies outside " + root);

  const std::string full = joined_path(root, inside);
  const auto status = status_of(full, Links::kNotFollowed);
  if (status && S_ISDIR(status->st_mode)) return std::nullopt;
  return named_file(full, {plan_.common, inside}, inside);
}

std::optional<Entry> FolderListing::next() {
  std::optional<Entry> entry;
  while (!entry && !levels_.empty()) entry = step();

  while (!entry && started_ < plan_.starts().size()) {
    const std::string& path = plan_.starts()[started_++];
    try {
      entry = plan_.options.listed ? start_listed(path) : start(path);
    } catch (const Error& error) {
      return unreadable(path, error);
    }
    while (!entry && !levels_.empty()) entry = step();
  }
  return entry;
}

}  // namespace xsdlift::store
