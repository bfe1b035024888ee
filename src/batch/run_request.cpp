#include "batch/run_request.h"

#include <fmt/chrono.h>
#include <unistd.h>

#include "base/paths.h"
#include "batch/changed_list.h"
#include "store/archive/archive_output.h"
#include "store/archive/archive_reader.h"
#include "store/disk.h"
#include "store/store_name.h"

namespace xsdlift::batch {
namespace {

bool is_one_file(const std::string& path) {
  return store::kind_of_store(path) == store::StoreKind::kFiles && !store::is_folder(path);
}

}  // namespace

bool RunRequest::copies_one_folder() const {
  if (store.paths.size() != 1) return false;
  return store.paths[0] != "-" && !store::is_server_name(store.paths[0]) && store::is_folder(store.paths[0]);
}

void RunRequest::check() const {
  const auto demand = [](bool holds, const char* message) {
    if (!holds) throw Error(message);
  };
  const bool reads_stdin = reads_standard_input();
  demand(!store.paths.empty() || !store.files_from.empty(), "name a file, a folder, or - for standard input");
  demand(out.empty() || !in_place, "--out and --in-place exclude each other");
  demand(journal.empty() || in_place, "--journal goes with --in-place");
  demand(!diff || dry_run, "--diff goes with --dry-run");
  demand(!reads_stdin || !in_place, "standard input cannot be migrated in place");
  demand(reads_stdin || stdin_path.empty(), "--stdin-path goes with -");
  demand(journal != "-", "the journal must be a file");

  check_streams(worksheet == "-" ? 1 : 0, changed_list == "-" || diff || to_standard_output());
  demand(!to_standard_output() ||
             (store.paths.size() == 1 && store.files_from.empty() && (reads_stdin || is_one_file(store.paths[0]))),
         "say where the documents go: --out DIR, --in-place or --dry-run");
}

std::string RunRequest::journal_path() const {
  if (!in_place || !journal.empty()) return journal;

  std::string folder;
  for (const std::string& path : store.paths) {
    if (store::is_server_name(path)) continue;
    if (lies_within(store::canonical_path(folder), store::canonical_path(path)))
      folder = folder_of(store::canonical_path(path));
  }
  return joined_path(folder,
                     fmt::format("xsdlift-{:%Y%m%d-%H%M%S}-{}.journal", fmt::gmtime(std::time(nullptr)), getpid()));
}

RunFiles RunRequest::all_files(const migrate::Migrations& migrations, const std::string& journal_file) const {
  RunFiles files = RunInputs::files(migrations.session(), migrations.files(), worksheet);

  // The journal and the worksheet are read before they are written, and that tells their kind.
  const auto any = [](std::string_view /*start*/) { return true; };
  files.writes(journal_file, "the journal", any);
  files.writes(worksheet, "a worksheet", any);

  files.writes(changed_list, "a changed list", ChangedList::is_one);

  if (store::names_archive(out))
    files.writes(out, "an archive", [](std::string_view start) { return store::starts_like_archive(start); });
  return files;
}

}  // namespace xsdlift::batch
