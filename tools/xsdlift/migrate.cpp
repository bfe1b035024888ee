#include <unistd.h>

#include "base/text_diff.h"
#include "batch/document_source.h"
#include "batch/log/account_text.h"
#include "batch/log/migration_log.h"
#include "batch/signoff/provenance.h"
#include "command.h"
#include "interrupt.h"
#include "report/terminal.h"
#include "store/gzip.h"
#include "store_options.h"

namespace xsdlift::cli {
namespace {

void print_document(const batch::RunRequest& request, const batch::Result& result) {
  const auto unpacked = [&](const std::string& bytes) {
    return batch::is_packed_document(bytes) ? store::gunzip(bytes, result.entry.name.path, SIZE_MAX - 1) : bytes;
  };
  if (request.to_standard_output() && !result.outcome.is_finding())
    print_raw(unpacked(result.changed ? result.outcome.bytes : result.input));
  if (!request.diff || !result.changed) return;

  // Lines of wide characters are neither readable nor lines to `patch`.
  const xml::Encoding encoding = xml::detect_encoding(unpacked(result.input));
  const auto shown = [&](const std::string& bytes) {
    return bytes.find('\0') == std::string::npos ? bytes : xml::decode(bytes, encoding, result.entry.name.path);
  };
  print_raw(unified_diff(shown(unpacked(result.input)), shown(unpacked(result.outcome.bytes)),
                         "a/" + result.entry.label, "b/" + result.entry.label));
}

void print_end(const batch::RunRequest& request, const batch::MigrationLog& log, const batch::RunEnd& end) {
  std::string summary = log.summary(request, end);
  if (request.dry_run || request.allow_loss) summary += batch::account_text(end.account, request.write_accept);

  const std::vector<std::string> lists{request.report, request.worksheet, request.changed_list, request.write_accept,
                                       request.html};
  print_summary(summary, request.prints_documents() || std::ranges::count(lists, "-") > 0);
}

int exit_code(const Session& session, const batch::MigrationLog& log, const batch::RunEnd& end) {
  for (const std::string& error : end.errors) {
    if (!error.ends_with("Broken pipe")) report::print_diagnostic("xsdlift: " + error);
  }
  if (session.is_cancelled && (!end.is_complete || !end.errors.empty())) return die_of_interrupt();
  if (!end.errors.empty()) return kExitCannotRun;
  if (!log.examined_any() && end.nothing_found) throw Error(*end.nothing_found);
  return log.has_findings() ? kExitFindings : kExitClean;
}

int run_migrate(Session& session, batch::RunRequest& request) {
  request.check();
  const migrate::Migrations migrations(session, request.choice);
  warn_of_schemas(migrations);

  const batch::Console console{.warn = report::print_diagnostic, .print = print_raw};
  batch::MigrationRun run(request, migrations, console);
  batch::SignOff page = batch::begin_page(session, request);
  // A read from standard input would go on after the signal.
  if (!request.reads_standard_input()) catch_interrupts(session);
  run.prepare();

  const bool shows_progress = isatty(STDERR_FILENO) != 0 && !request.prints_documents();
  batch::MigrationLog log(shows_progress ? run.count_documents() : std::nullopt);
  run.migrate([&](const batch::Result& result) {
    log.add(result);
    if (request.prints_documents()) print_document(request, result);
  });
  log.finish();

  batch::RunEnd end = run.finish();
  const auto write_page = [&] {
    log.describe(page, request, end);
    batch::finish_page(session, request, migrations.files(), page);
    console.write(request.html, batch::signoff_html(page));
  };
  if (!request.html.empty()) end.keep_error_of(write_page);
  end.keep_error_of([&] { print_end(request, log, end); });
  return exit_code(session, log, end);
}

}  // namespace

Command migrate_command(Session& session, const std::vector<std::string>& command_line) {
  const auto given = std::make_shared<batch::RunRequest>();
  given->command_line = command_line;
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
           {"--html", "FILE", &given->html, "Write a page about the run, to print and sign"},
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
            "A migration folder, or builtin; repeat it for a chain. By default builtin alone"},
           {"--from", "XSD", &given->choice.from,
            "The old schema, or a container of it; may be given for each built-in migration"},
           {"--to", "XSD", &given->choice.to, "The new schema, likewise"},
           {"--up", "XSL", &given->choice.up, "The stylesheet from old to new, in XSLT 1.0, 2.0 or 3.0"},
           {"--down", "XSL", &given->choice.down, "The stylesheet from new to old"},
           {"--up-command", "COMMAND", &given->choice.up_command,
            "Instead of --up: a shell command that reads a document and prints its new version"},
           {"--down-command", "COMMAND", &given->choice.down_command, "Instead of --down, likewise"},
           {"--transform-timeout", "SECONDS", &given->choice.transform_timeout,
            "How long a command or Saxon may take for one document; by default 30"},
           catalog_option(session)}),
      [&session, given] { return run_migrate(session, *given); }};
}

}  // namespace xsdlift::cli
