#include "batch/output_checks.h"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "base/paths.h"
#include "base/text.h"
#include "store/disk.h"
#include "store/store_name.h"

namespace xsdlift::batch {

void check_output_folder(const store::Store& store, const store::StoreOptions& options, const std::string& out) {
  const std::string folder = store::canonical_path(out);
  std::vector<std::string> folders_inside;
  bool holds_input = options.listed && (options.paths.empty() || !store::is_server_name(options.paths[0]));
  for (const std::string& path : options.paths) {
    if (store::kind_of_store(path) != store::StoreKind::kFiles) continue;
    const std::string input = store::canonical_path(path);
    if (store::is_folder(path) && lies_within(folder, input)) {
      throw Error({out},
                  fmt::format("--out lies inside the input {}; choose a folder outside it, or use --in-place", path));
    }
    holds_input = holds_input || lies_within(input, folder);
    if (store::is_folder(path) && lies_within(input, folder)) folders_inside.push_back(input);
  }
  if (options.paths.size() == 1 && !holds_input) return;

  std::unordered_set<uint64_t> targets;
  std::unordered_set<uint64_t> inputs;
  const std::unique_ptr<store::Listing> listing = store.list();
  while (const std::optional<store::Entry> entry = listing->next()) {
    if (entry->kind == store::Entry::Kind::kFolder || entry->kind == store::Entry::Kind::kUnreadable) continue;
    const std::string target = joined_path(folder, entry->name.relative);
    if (!targets.insert(stable_hash(target)).second) {
      throw Error({entry->name.path},
                  fmt::format("another input has the same output path, {}/{}; name the folder that holds both", out,
                              entry->name.relative));
    }

    // Either of the two may come first.
    for (const std::string& input : {entry->name.location, entry->address.location()})
      inputs.insert(stable_hash(input));
    const bool is_written_over = targets.contains(stable_hash(entry->name.location));
    const auto holds_target = [&](const std::string& each) { return lies_within(target, each); };
    if (is_written_over || inputs.contains(stable_hash(target)) || std::ranges::any_of(folders_inside, holds_target)) {
      throw Error({is_written_over ? entry->name.location : target},
                  "--out would overwrite an input; choose another folder, or use --in-place");
    }
  }
}

Mention find_leftovers(const std::string& original, const std::string& out, std::set<std::string> own_files) {
  const std::unique_ptr<store::Store> copy = store::open_store({.paths = {out}, .excluded = std::move(own_files)});
  const std::unique_ptr<store::Listing> listing = copy->list();

  Mention found;
  while (const std::optional<store::Entry> entry = listing->next()) {
    const std::string place = joined_path(original, entry->label);
    struct stat status {};
    const bool is_gone = lstat(place.c_str(), &status) != 0 && errno == ENOENT;
    if (is_gone) found.add(entry->name.path);
  }
  return found;
}

}  // namespace xsdlift::batch
