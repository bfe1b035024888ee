#include <fmt/chrono.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <sstream>

#include "batch/interrupt.h"
#include "batch/worksheet.h"
#include "command.h"
#include "report/migration_log.h"
#include "report/terminal.h"
#include "report/text_diff.h"
#include "store/safe_files.h"

namespace xsdlift {
namespace {

struct MigrateArguments {
  std::vector<std::string> paths, assignments;
  MigrationChoice choice;
  std::string out, journal, report, values, worksheet, select, changed_list, files_from, shard;
  bool in_place = false, dry_run = false, diff = false, reverse = false, allow_loss = false;
  uint64_t jobs = 0;

  bool to_standard_output() const { return out.empty() && !in_place && !dry_run; }
};

// A file that grows during the run. Does nothing without a path.
class GrowingFile {
 public:
  explicit GrowingFile(std::string path) : path_(std::move(path)) {
    if (!path_.empty()) file_ = path_ == "-" ? FileDescriptor(dup(STDOUT_FILENO)) : create_file(path_);
  }
  explicit operator bool() const { return !path_.empty(); }
  void add(std::string_view text) {
    if (file_) pending_ += text;
    if (pending_.size() > (1 << 16)) flush();
  }
  void flush() { write_all(file_.get(), std::exchange(pending_, {}), path_); }

 private:
  std::string path_;
  FileDescriptor file_;
  std::string pending_;
};

void check_usage(const MigrateArguments& given) {
  const auto demand = [](bool holds, const char* message) {
    if (!holds) throw Error(message);
  };
  const bool reads_stdin = std::ranges::count(given.paths, "-") > 0;
  demand(!given.paths.empty() || !given.files_from.empty(), "name a file, a folder, or - for standard input");
  demand(given.out.empty() || !given.in_place, "--out and --in-place exclude each other");
  demand(given.journal.empty() || given.in_place, "--journal goes with --in-place");
  demand(!given.diff || given.dry_run, "--diff goes with --dry-run");
  demand(!reads_stdin || !given.in_place, "standard input cannot be migrated in place");
  demand(given.jobs <= 1024, "--jobs takes at most 1024");
  demand(!given.to_standard_output() ||
             (given.paths.size() == 1 && given.files_from.empty() && !is_folder(given.paths[0])),
         "say where the documents go: --out DIR, --in-place or --dry-run");
}

// In the current folder; or, if that lies in the store, beside the store.
std::string default_journal(const MigrateArguments& given) {
  std::filesystem::path folder;
  for (const std::string& path : given.paths) {
    if (lies_within(canonical_path(folder.string()), canonical_path(path)))
      folder = std::filesystem::path(canonical_path(path)).parent_path();
  }
  return (folder / fmt::format("xsdlift-{:%Y%m%d-%H%M%S}-{}.journal", fmt::gmtime(std::time(nullptr)), getpid()))
      .string();
}

StoreOptions store_options(const MigrateArguments& given) {
  StoreOptions store{given.paths};
  if (!given.files_from.empty()) store.listed = read_path_list(given.files_from);
  if (!given.shard.empty()) {
    std::istringstream text(given.shard);
    char slash = 0;
    if (!(text >> store.shard >> slash >> store.shards) || !text.eof() || slash != '/' || store.shard < 1 ||
        store.shard > store.shards || given.shard.find('-') != std::string::npos) {
      throw Error("--shard takes K/N with K from 1 to N, such as 2/8");
    }
    --store.shard;
  }
  std::set<std::string> read;
  for (const std::string& path : given.paths) read.insert(canonical_path(path));
  for (const std::string& path :
       {given.select, given.files_from, given.values == given.worksheet ? "" : given.values}) {
    if (!path.empty()) read.insert(canonical_path(path));
  }
  for (const std::string& path : {given.report, given.worksheet, given.changed_list, given.journal}) {
    if (path.empty() || path == "-") continue;
    if (read.contains(canonical_path(path)) || !store.excluded.insert(canonical_path(path)).second) {
      throw Error({path}, "the run would write over a file that it also uses for something else; give it another name");
    }
  }
  return store;
}

StoreLock lock_stores(const StoreOptions& store) {
  StoreLock lock;
  std::vector<std::string> folders;
  for (const std::string& path : store.paths) {
    const std::string named = canonical_path(path);
    for (const std::string& other : folders) {
      if (lies_within(named, other) || lies_within(other, named))
        throw Error({path}, "two inputs overlap; name each file once");
    }
    if (is_folder(path)) folders.push_back(named);
  }
  for (const std::string& folder : folders) lock.take(folder, store.shards > 1 || store.listed);
  return lock;
}

unsigned usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? static_cast<unsigned>(CPU_COUNT(&cores)) : 1;
}

void print_document(const MigrateArguments& given, const Result& result) {
  const bool migrated = result.outcome.status == Status::kMigrated;
  if (given.to_standard_output() && !result.outcome.is_finding())
    print_raw(migrated ? result.outcome.bytes : result.input);
  if (!given.diff || !migrated) return;
  // Lines of wide characters are neither readable nor lines to `patch`.
  const Encoding encoding = detect_encoding(result.input);
  const auto shown = [&](const std::string& bytes) {
    return bytes.find('\0') == std::string::npos ? bytes : decode(bytes, encoding, result.entry.path());
  };
  print_raw(unified_diff(shown(result.input), shown(result.outcome.bytes), "a/" + result.entry.relative,
                         "b/" + result.entry.relative));
}

int run_migrate(MigrateArguments& given) {
  check_usage(given);
  const bool replaces = given.in_place && !given.dry_run;
  const bool journal_named = !given.journal.empty();
  if (replaces && !journal_named) given.journal = default_journal(given);
  const StoreOptions store = store_options(given);
  std::ignore = Store(store);
  if (!given.out.empty()) check_output_folder(store, given.out);

  const Migrations migrations(given.choice);
  if (given.reverse && !migrations.all()[0].down) throw Error("--reverse needs a way back; give --down");
  Answers answers(migrations);
  for (const std::string& assignment : given.assignments) answers.set(assignment);
  if (!given.values.empty()) {
    for (const FilledRow& row : read_worksheet(read_file(given.values), given.values))
      answers.add(row.question, row.value, row.where);
  }
  Worksheet worksheet;
  if (!given.worksheet.empty()) worksheet.keep_filled_rows(given.worksheet);
  std::optional<Selection> selection;
  if (!given.select.empty()) selection.emplace(given.select);

  if (std::ranges::count(given.paths, "-") == 0) catch_interrupts();
  const StoreLock lock = replaces ? lock_stores(store) : StoreLock();
  std::optional<Journal> journal;
  if (replaces) journal.emplace(given.journal);
  if (replaces && journal_named) journal->create();
  const RunOptions options{given.dry_run ? "" : given.out, journal ? &*journal : nullptr,
                           given.diff || given.to_standard_output(), selection ? &*selection : nullptr,
                           given.jobs > 0 ? static_cast<unsigned>(given.jobs) : usable_cores()};
  if (std::error_code error;
      !options.out.empty() && !std::filesystem::create_directories(options.out, error) && error) {
    throw Error({options.out}, "cannot make the folder: " + error.message());
  }
  GrowingFile report(given.report);
  GrowingFile changed(given.changed_list);
  changed.add(resource_list_start());

  const bool shows_progress = isatty(STDERR_FILENO) != 0 && !options.keep_bytes;
  MigrationLog log(shows_progress ? std::optional(count_entries(store, options.selection)) : std::nullopt);
  const Pipeline pipeline{migrations, answers, given.reverse, given.allow_loss, !given.report.empty()};
  const bool complete = run_batch(pipeline, store, options, [&](const Result& result) {
    log.add(result);
    print_document(given, result);
    if (report) report.add(report_line(result));
    if (changed && result.outcome.status == Status::kMigrated) changed.add(resource_list_entry(result.entry.relative));
    for (const Question& question : result.outcome.missing) worksheet.add(question, result.entry.relative);
  });
  log.clear_progress();

  if (complete && selection) std::ranges::for_each(selection->warnings(), print_diagnostic);
  if (complete && store.shards == 1) std::ranges::for_each(answers.warnings_about_unused_rows(), print_diagnostic);
  const std::string summary =
      log.summary({given.dry_run, complete, options.out, journal && is_file(given.journal) ? given.journal : "",
                   given.worksheet, given.report, worksheet.open_count()});
  options.keep_bytes || given.report == "-" ? static_cast<void>(std::fputs(summary.c_str(), stderr)) : print(summary);
  changed.add(resource_list_end());
  changed.flush();
  report.flush();
  if (!given.worksheet.empty()) write_whole(given.worksheet, worksheet.text());
  return log.has_findings() || !complete ? kExitFindings : kExitClean;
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
      {{"PATH", "", &given->paths, "Files, folders, or - for standard input"},
       {"--out", "DIR", &given->out, "Write the migrated store below this folder"},
       {"--in-place", "", &given->in_place, "Replace each file atomically, after saving it in a journal"},
       {"--journal", "FILE", &given->journal,
        "The journal to write or continue; by default a new one in the current folder"},
       {"--dry-run", "", &given->dry_run, "Run every check, and write no document"},
       {"--diff", "", &given->diff, "With --dry-run, print the unified diff of each document"},
       {"--report", "FILE", &given->report, "Write one line of JSON for each file"},
       {"--jobs", "N", &given->jobs, "Threads; by default one for each core"},
       {"--worksheet", "CSV", &given->worksheet, "Write the missing values, one row each, to be filled in"},
       {"--values", "CSV", &given->values, "Read a filled worksheet"},
       {"--set", "FIELD=VALUE", &given->assignments, "Fill every gap that is left for a field; may be repeated"},
       {"--reverse", "", &given->reverse, "Go back to the old schema"},
       {"--allow-loss", "", &given->allow_loss, "Write a document even if something is lost, and list what"},
       {"--select", "LIST", &given->select, "Migrate only what this RFC 4826 resource list names"},
       {"--changed-list", "LIST", &given->changed_list, "Write a resource list of the documents that changed"},
       {"--files-from", "FILE", &given->files_from, "Read the paths from this file, or from standard input if it is -"},
       {"--shard", "K/N", &given->shard, "Take part K of N, counted from 1, by a stable hash of the path"},
       {"--using", "DIR", &given->choice.folder, "A migration folder, instead of the built-in migrations"},
       {"--from", "XSD", &given->choice.from, "The old schema"},
       {"--to", "XSD", &given->choice.to, "The new schema"},
       {"--up", "XSL", &given->choice.up, "The stylesheet from old to new"},
       {"--down", "XSL", &given->choice.down, "The stylesheet from new to old"},
       catalog_option(given->choice.catalogs)},
      [given] { return run_migrate(*given); }};
}

}  // namespace xsdlift
