#include "migrate_run.h"

#include <fmt/chrono.h>
#include <sched.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <algorithm>

#include "base/mounted_files.h"
#include "base/paths.h"
#include "base/text.h"
#include "batch/changed_list.h"
#include "batch/document_source.h"
#include "batch/interrupt.h"
#include "batch/worksheet/worksheet.h"
#include "command.h"
#include "report/migration/account_text.h"
#include "report/migration/migration_log.h"
#include "report/terminal.h"
#include "report/text_diff.h"
#include "store/archive/archive_output.h"
#include "store/archive/archive_reader.h"
#include "store/store_name.h"

namespace xsdlift {
namespace {

// In the current folder; or, if that lies in the store, beside the store.
std::string default_journal(const MigrateArguments& given) {
  std::string folder;
  for (const std::string& path : given.store.paths) {
    if (is_server_name(path)) continue;
    if (lies_within(canonical_path(folder), canonical_path(path))) folder = folder_of(canonical_path(path));
  }
  return joined_path(folder,
                     fmt::format("xsdlift-{:%Y%m%d-%H%M%S}-{}.journal", fmt::gmtime(std::time(nullptr)), getpid()));
}

unsigned usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? static_cast<unsigned>(CPU_COUNT(&cores)) : 1;
}

// An output may be the very file that was read for the same purpose.
RunFiles files_of_run(const MigrateArguments& given, const Migrations& migrations, const std::string& journal) {
  const auto is_rewritten = [](const std::string& input, const std::string& output) {
    return !output.empty() && canonical_path(input) == canonical_path(output);
  };

  RunFiles files;
  for (const auto& paths :
       {given.store.paths,
        given.choice.catalogs,
        migrations.files(),
        {given.store.select, given.store.files_from, given.store.server.token_file, given.store.server.ca_file}}) {
    for (const std::string& path : paths)
      files.reads(mounted_file(path) ? mounted_file(path)->container : local_file_of(path));
  }
  for (const std::string& path : given.values) files.reads(is_rewritten(path, given.worksheet) ? "" : path);
  files.reads(is_rewritten(given.accept, given.write_accept) ? "" : given.accept);

  // The journal and the worksheet are read before they are written, and that tells their kind.
  const auto any = [](std::string_view /*start*/) { return true; };
  files.writes(journal, "the journal", any);
  files.writes(given.worksheet, "a worksheet", any);
  files.writes(given.report, "a report", is_report);
  files.writes(given.changed_list, "a changed list", ChangedList::is_one);
  files.writes(given.write_accept, "a list of differences", is_accept_list);
  if (names_archive(given.out))
    files.writes(given.out, "an archive", [](std::string_view start) { return starts_like_archive(start); });
  return files;
}

StoreOptions store_options(const MigrateArguments& given, const RunFiles& files, Selection& selection) {
  StoreOptions options = given.store.options(selection);
  options.excluded = files.written();
  options.standard_input_path = given.stdin_path;
  options.max_answer_bytes = max_size_from(given.max_size, kMaxFileBytes);
  options.follows_named_links = !given.in_place;
  return options;
}

// All bad rows are named before the run ends.
void add_values(const std::vector<std::string>& paths, Answers& answers) {
  std::vector<Error> errors;
  for (const std::string& path : paths) {
    FilledRows filled = read_worksheet(read_file_or_input(path), path);
    for (FilledRow& row : filled.rows) {
      try {
        answers.add(std::move(row));
      } catch (const Error& error) {
        filled.errors.push_back(error);
      }
    }
    std::ranges::stable_sort(filled.errors, {}, [](const Error& each) { return each.where().line; });
    errors.insert(errors.end(), filled.errors.begin(), filled.errors.end());
  }

  for (size_t at = 0; at + 1 < errors.size(); ++at) print_diagnostic(std::string("xsdlift: ") + errors[at].what());
  if (!errors.empty()) throw Error(errors.back());
}

class MigrateRun {
 public:
  explicit MigrateRun(const MigrateArguments& given)
      : given_(given),
        journal_path_(given.in_place && given.journal.empty() ? default_journal(given) : given.journal),
        migrations_(given.choice),
        files_(files_of_run(given, migrations_, journal_path_)),
        store_options_(store_options(given, files_, selection_)),
        store_(open_store(store_options_)),
        answers_(migrations_),
        pipeline_{migrations_, answers_, given.reverse, given.allow_loss, !given.report.empty()} {}

  int run() {
    read_inputs();
    // A read from standard input would go on after the signal.
    if (std::ranges::count(given_.store.paths, "-") == 0) catch_interrupts();
    if (!given_.out.empty()) names_archive(given_.out) ? prepare_archive() : prepare_output_folder();
    if (given_.in_place) prepare_in_place();
    open_lists();

    const RunOptions options{.dry_run = given_.dry_run,
                             .in_place = given_.in_place,
                             .journal = journal_ ? &*journal_ : nullptr,
                             .out = out_ ? &*out_ : nullptr,
                             .keep_bytes = prints_documents(),
                             .jobs = threads(),
                             .keeps_output = archive_.has_value()};
    const bool shows_progress = isatty(STDERR_FILENO) != 0 && !prints_documents() && store_->is_quick_to_list();
    MigrationLog log(shows_progress ? std::optional(count_entries(*store_, selection_)) : std::nullopt);

    bool complete = false;
    attempt([&] {
      complete = run_batch(pipeline_, *store_, selection_, options, [&](const Result& result) {
        if (archive_ && !result.outcome.is_finding()) attempt([&] { add_to_archive(result); });
        if (result.entry.kind == Entry::Kind::kFolder && !result.outcome.is_finding()) return errors_.empty();

        log.add(result);
        record(result);
        return errors_.empty();
      });
    });

    log.finish();
    if (archive_ && complete && errors_.empty()) attempt([&] { archive_->finish(); });
    close_outputs();
    attempt([&] { summarise(log, complete); });
    return exit_code(log, complete);
  }

 private:
  unsigned threads() const {
    if (given_.jobs > 0) return static_cast<unsigned>(given_.jobs);
    return usable_cores() + (journal_ ? store_->waiting_threads() : 0);
  }

  bool prints_documents() const { return given_.diff || given_.to_standard_output(); }
  bool copies_one_folder() const {
    return given_.store.paths.size() == 1 && given_.store.paths[0] != "-" && !is_server_name(given_.store.paths[0]) &&
           is_folder(given_.store.paths[0]);
  }

  void read_inputs() {
    warn_of_schemas(migrations_);
    pipeline_.max_bytes = max_size_from(given_.max_size, kMaxFileBytes);
    const auto has_way_back = [](const Migration& each) { return each.down.has_value(); };
    if (given_.reverse && !std::ranges::all_of(migrations_.all(), has_way_back))
      throw Error("--reverse needs a way back; give --down");
    if (!given_.shard.empty()) selection_.set_shard(given_.shard);

    for (const std::string& assignment : given_.assignments) answers_.set(assignment);
    add_values(given_.values, answers_);
    if (!given_.worksheet.empty() && given_.worksheet != "-") worksheet_.keep_earlier(given_.worksheet);

    if (!given_.accept.empty()) pipeline_.accepted.emplace(read_file(given_.accept), given_.accept);
    pipeline_.keep_invalid = given_.keep_invalid;
    pipeline_.gives_account = given_.dry_run || given_.allow_loss || !given_.write_accept.empty();
    if (given_.dry_run && given_.out.empty()) pipeline_.if_repeatable = IfRepeatable::kWarn;
    if (given_.in_place) pipeline_.if_repeatable = IfRepeatable::kFail;
  }

  void prepare_output_folder() {
    check_output_folder(*store_, store_options_, given_.out);
    OutputFolder& out = out_.emplace(given_.out, files_.all());
    if (!given_.dry_run) out.make(copies_one_folder() ? given_.store.paths[0] : "", store_->is_public());
  }

  // The members of a folder's archive may be closed to some, so only another archive's can be open to all.
  void prepare_archive() {
    const bool is_public = store_->is_public() && !store_->is_quick_to_list();
    if (!given_.dry_run) archive_.emplace(given_.out, is_public);
  }

  void add_to_archive(const Result& result) {
    const bool is_in_memory = result.entry.kind == Entry::Kind::kDocument && !result.is_read_in_part;
    if (result.entry.kind == Entry::Kind::kSpecial && !result.entry.held) return;
    archive_->add(*store_, result.entry,
                  result.changed ? &result.outcome.bytes
                  : is_in_memory ? &result.input
                                 : nullptr);
  }

  // A dry run holds the locks only for a moment, so as not to keep a real run waiting.
  void prepare_in_place() {
    const auto sharing = selection_.is_shard() ? Store::Sharing::kShared : Store::Sharing::kAlone;
    std::vector<std::string> warnings =
        given_.dry_run ? open_store(store_options_)->lock(sharing) : store_->lock(sharing);

    if (!given_.dry_run) {
      warnings.push_back(journal_.emplace(journal_path_).warning());
    } else if (status_of(journal_path_)) {
      const JournalFile& opened = unwritten_journal_.emplace(journal_path_, JournalFile::Use::kRead);
      earlier_.emplace(opened.file.get(), journal_path_);
      warnings.push_back(opened.warning);
    }

    std::erase(warnings, "");
    std::ranges::for_each(warnings, print_diagnostic);
  }

  void open_lists() {
    if (!given_.report.empty()) report_.emplace(given_.report);
    if (given_.changed_list.empty()) return;
    changed_.emplace(given_.changed_list, *store_, journal_ ? &journal_->earlier() : earlier_ ? &*earlier_ : nullptr);
  }

  // Once documents are being replaced, a failure of one output must not cost the others.
  template <class Step>
  void attempt(Step step) {
    try {
      step();
    } catch (const std::bad_alloc&) {
      errors_.emplace("out of memory");
    } catch (const std::exception& error) {
      errors_.emplace(error.what());
    }
  }

  void record(const Result& result) {
    if (changed_ && result.changed) attempt([&] { changed_->add(result.entry); });
    if (report_) attempt([&] { report_->add(report_line(result)); });
    if (prints_documents()) attempt([&] { print_document(result); });

    for (const Question& question : result.outcome.missing) worksheet_.add(question, result.entry.label);
    add_lines(result.outcome.account, account_);
    if (result.changed) journal_bytes_ += result.input_size;
  }

  void print_document(const Result& result) const {
    const auto unpacked = [&](const std::string& bytes) {
      return is_packed_document(bytes) ? gunzip(bytes, result.entry.name.path, SIZE_MAX - 1) : bytes;
    };
    if (given_.to_standard_output() && !result.outcome.is_finding())
      print_raw(unpacked(result.changed ? result.outcome.bytes : result.input));
    if (!given_.diff || !result.changed) return;

    // Lines of wide characters are neither readable nor lines to `patch`.
    const Encoding encoding = detect_encoding(unpacked(result.input));
    const auto shown = [&](const std::string& bytes) {
      return bytes.find('\0') == std::string::npos ? bytes : decode(bytes, encoding, result.entry.name.path);
    };
    print_raw(unified_diff(shown(unpacked(result.input)), shown(unpacked(result.outcome.bytes)),
                           "a/" + result.entry.label, "b/" + result.entry.label));
  }

  void close_outputs() {
    const auto write = [&](const std::string& path, const std::string& text) {
      if (!path.empty()) attempt([&] { path == "-" ? print_raw(text) : write_whole(path, text); });
    };
    if (changed_) attempt([&] { changed_->finish(); });
    if (report_) attempt([&] { report_->finish(); });
    attempt([&] { write(given_.worksheet, worksheet_.bytes_for(given_.worksheet)); });
    write(given_.write_accept, accept_list_text(account_));

    if (out_) attempt([&] { out_->finish(); });
    if (journal_ && !journal_->has_records() && given_.journal.empty()) {
      journal_->remove();
      journal_.reset();
    }
  }

  void warn_of_full_disk() const {
    std::string folder = folder_of(canonical_path(journal_path_));
    while (!status_of(folder)) folder = folder_of(folder);

    struct statvfs disk {};
    if (statvfs(folder.c_str(), &disk) != 0 || disk.f_blocks == 0) return;
    const uint64_t room = (geteuid() == 0 ? disk.f_bfree : disk.f_bavail) * disk.f_frsize;
    if (room >= journal_bytes_) return;
    print_diagnostic(fmt::format("{}: warning: the journal needs {} KB, and its disk has {} KB free", journal_path_,
                                 journal_bytes_ >> 10, room >> 10));
  }

  void summarise(const MigrationLog& log, bool complete) {
    if (complete) std::ranges::for_each(selection_.warnings(), print_diagnostic);
    if (complete && !selection_.is_shard())
      std::ranges::for_each(answers_.warnings_about_unused_rows(), print_diagnostic);
    if (given_.dry_run && given_.in_place) warn_of_full_disk();

    RunFacts facts{given_.dry_run,          given_.in_place, complete,
                   !given_.journal.empty(), given_.out,      journal_ ? journal_path_ : "",
                   given_.worksheet,        given_.report,   given_.write_accept,
                   worksheet_.open_count()};
    if (out_ && out_->existed() && copies_one_folder()) {
      facts.leftovers = find_leftovers(given_.store.paths[0], given_.out, files_.all());
    }

    const std::vector<std::string> outputs{given_.report, given_.worksheet, given_.changed_list, given_.write_accept};
    const bool shows_account = given_.dry_run || given_.allow_loss;
    const std::string summary = log.summary(facts) + (shows_account ? account_text(account_, given_.write_accept) : "");
    if (!prints_documents() && std::ranges::count(outputs, "-") == 0) return print(summary);
    std::fputs(summary.c_str(), stderr);
  }

  int exit_code(const MigrationLog& log, bool complete) const {
    for (const std::string& error : errors_) {
      if (!error.ends_with("Broken pipe")) print_diagnostic("xsdlift: " + error);
    }
    if (interrupted() && (!complete || !errors_.empty())) die_of_interrupt();
    if (!errors_.empty()) return kExitCannotRun;

    const bool is_empty_shard = selection_.is_shard() && selection_.found_anything();
    if (log.examined_any() || is_empty_shard) return log.has_findings() ? kExitFindings : kExitClean;
    if (selection_.has_list() && !selection_.found_anything())
      throw Error({given_.store.select}, "the list selects nothing");
    throw Error("no document was examined: the input holds no XML file");
  }

  const MigrateArguments& given_;
  const std::string journal_path_;
  const Migrations migrations_;
  const RunFiles files_;
  Selection selection_;
  const StoreOptions store_options_;
  const std::unique_ptr<Store> store_;
  Answers answers_;
  Pipeline pipeline_;

  std::optional<OutputFolder> out_;
  std::optional<ArchiveOutput> archive_;
  std::optional<Journal> journal_;
  std::optional<JournalFile> unwritten_journal_;  // In a dry run, with `earlier_`.
  std::optional<JournalReader> earlier_;
  std::optional<GrowingFile> report_;
  std::optional<ChangedList> changed_;
  Worksheet worksheet_;
  AccountLines account_;
  uint64_t journal_bytes_ = 0;
  std::set<std::string> errors_;
};

}  // namespace

int run_migrate(const MigrateArguments& given) { return MigrateRun(given).run(); }

}  // namespace xsdlift
