#include <algorithm>

#include "base/paths.h"
#include "command.h"
#include "migrate_run.h"
#include "store/store_name.h"
#include "store_options.h"

namespace xsdlift {
namespace {

bool is_one_file(const std::string& path) { return kind_of_store(path) == StoreKind::kFiles && !is_folder(path); }

void check_usage(const MigrateArguments& given) {
  const auto demand = [](bool holds, const char* message) {
    if (!holds) throw Error(message);
  };
  const bool reads_stdin = std::ranges::count(given.store.paths, "-") > 0;
  demand(!given.store.paths.empty() || !given.store.files_from.empty(),
         "name a file, a folder, or - for standard input");
  demand(given.out.empty() || !given.in_place, "--out and --in-place exclude each other");
  demand(given.journal.empty() || given.in_place, "--journal goes with --in-place");
  demand(!given.diff || given.dry_run, "--diff goes with --dry-run");
  demand(!reads_stdin || !given.in_place, "standard input cannot be migrated in place");
  demand(reads_stdin || given.stdin_path.empty(), "--stdin-path goes with -");
  demand(given.journal != "-", "the journal must be a file");

  const auto readers = std::ranges::count(given.store.paths, "-") + std::ranges::count(given.values, "-");
  demand(readers + (given.store.files_from == "-" ? 1 : 0) <= 1, "standard input can be read only once");
  const bool has_other_output =
      given.report == "-" || given.changed_list == "-" || given.diff || given.to_standard_output();
  const int lists = (given.worksheet == "-" ? 1 : 0) + (given.write_accept == "-" ? 1 : 0);
  demand(lists + (has_other_output ? 1 : 0) <= 1, "standard output is taken; give a file for each list");

  demand(given.jobs <= 1024, "--jobs takes at most 1024");
  demand(!given.to_standard_output() || (given.store.paths.size() == 1 && given.store.files_from.empty() &&
                                         (reads_stdin || is_one_file(given.store.paths[0]))),
         "say where the documents go: --out DIR, --in-place or --dry-run");
}

}  // namespace

Command migrate_command() {
  const auto given = std::make_shared<MigrateArguments>();
  return {
      "migrate",
      "Migrate stored documents, and check that nothing is lost or invented",
      {"xsdlift migrate store --dry-run --worksheet missing.csv",
       "xsdlift migrate store --in-place --values missing.csv --journal window.journal",
       "xsdlift migrate old.xml > new.xml"},
      with_store_options(
          given->store,
          {{"STORE", "", &given->store.paths,
            "Files, folders, archives, a database, an XCAP root, or - for standard input"},
           {"--out", "DIR", &given->out,
            "Write the migrated store below this folder, or into an archive such as new.tar.gz"},
           {"--in-place", "", &given->in_place, "Replace each file atomically, after saving it in a journal"},
           {"--journal", "FILE", &given->journal,
            "The journal to write or continue; by default a new one in the current folder"},
           {"--dry-run", "", &given->dry_run, "Run every check, and write no document"},
           {"--diff", "", &given->diff, "With --dry-run, print the unified diff of each document"},
           {"--report", "FILE", &given->report, "Write one line of JSON for each file"},
           {"--jobs", "N", &given->jobs, "Threads; by default one for each core, and six more for a folder in place"},
           {"--worksheet", "FILE", &given->worksheet,
            "Write the missing values, one row each, to be filled in: as CSV, or as .xlsx"},
           {"--values", "FILE", &given->values, "Read a filled worksheet; may be repeated"},
           {"--set", "FIELD=VALUE", &given->assignments, "Fill every gap that is left for a field; may be repeated"},
           {"--reverse", "", &given->reverse, "Go back to the old schema"},
           {"--allow-loss", "", &given->allow_loss, "Write a document even if something is lost, and list what"},
           {"--write-accept", "FILE", &given->write_accept,
            "Write each kind of difference that the run meets, one a line"},
           {"--accept", "FILE", &given->accept, "Write a document only if its differences are all in this file"},
           {"--keep-invalid", "", &given->keep_invalid,
            "Write a document whose only errors are those that it had before"},
           {"--changed-list", "LIST", &given->changed_list, "Write a resource list of the documents that changed"},
           {"--stdin-path", "FILE", &given->stdin_path,
            "Where the document that is piped in is stored, for worksheets"},
           {"--shard", "K/N", &given->shard, "Take part K of N, counted from 1, by a stable hash of the path"},
           {"--max-size", "SIZE", &given->max_size, "The largest document to take, such as 500M; by default 64M"},
           {"--using", "DIR", &given->choice.folders,
            "A migration folder, instead of the built-in migrations; repeat it for a chain"},
           {"--from", "XSD", &given->choice.from, "The old schema; may be given for each built-in migration"},
           {"--to", "XSD", &given->choice.to, "The new schema; may be given for each built-in migration"},
           {"--up", "XSL", &given->choice.up, "The stylesheet from old to new"},
           {"--down", "XSL", &given->choice.down, "The stylesheet from new to old"},
           catalog_option(given->choice.catalogs)}),
      [given] {
        check_usage(*given);
        for (std::string& path : given->choice.from) path = schema_named(path);
        for (std::string& path : given->choice.to) path = schema_named(path);
        return run_migrate(*given);
      }};
}

}  // namespace xsdlift
