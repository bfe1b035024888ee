#include <unistd.h>

#include "batch/audit/audit_run.h"
#include "batch/log/audit_log.h"
#include "batch/signoff/provenance.h"
#include "command.h"
#include "interrupt.h"
#include "report/terminal.h"
#include "store_options.h"

namespace xsdlift::cli {
namespace {

constexpr const char* kNothingToAudit = "no file was compared: both stores are empty, or the list selects nothing";

int run_audit(Session& session, const batch::RunInputs& inputs) {
  const batch::Console console{.warn = report::print_diagnostic, .print = print_raw};
  batch::AuditRun run(session, inputs, console);
  warn_of_schemas(run.migrations());
  batch::SignOff page = batch::begin_page(session, inputs);
  if (std::ranges::count(inputs.store.paths, "-") == 0) catch_interrupts(session);

  batch::AuditLog log(isatty(STDERR_FILENO) != 0 ? run.count_files() : std::nullopt);
  for (const std::string& note : run.notes()) log.add_note(note);
  try {
    if (!run.run([&](const batch::AuditedPair& pair) { log.add(pair); }))
      page.obstacles.emplace_back("the audit was interrupted");
  } catch (const std::runtime_error& error) {
    page.obstacles.emplace_back(error.what());
  }
  if (page.obstacles.empty() && log.is_empty()) page.obstacles.emplace_back(kNothingToAudit);
  log.finish();

  console.write(inputs.write_accept, log.accept_list());
  if (!inputs.html.empty()) {
    log.describe(page);
    batch::finish_page(session, inputs, run.schema_files(), page);
    console.write(inputs.html, batch::signoff_html(page));
  }
  const bool is_output_taken = inputs.report == "-" || inputs.write_accept == "-" || inputs.html == "-";
  print_summary(log.summary(inputs), is_output_taken);

  if (page.obstacles.empty()) return log.has_findings() ? kExitFindings : kExitClean;
  report::print_diagnostic("xsdlift: " + page.obstacles[0]);
  return session.is_cancelled ? die_of_interrupt() : kExitCannotRun;
}

}  // namespace

Command audit_command(Session& session, const std::vector<std::string>& command_line) {
  const auto given =
      std::make_shared<batch::RunInputs>(batch::RunInputs{.store = {{"", ""}}, .command_line = command_line});
  return {"audit",
          "Tell what another tool did to a store, and whether it passes",
          {"xsdlift audit backup.tar.gz store --values missing.csv --html audit.html",
           "xsdlift audit before after --from old.xsd --to new.xsd --accept list.txt"},
          with_store_options(
              given->store,
              {{"BEFORE", "", &given->store.paths[kOld], "A file or a store, as it was", true},
               {"AFTER", "", &given->store.paths[kNew],
                "The same after the other tool's work; it may be another kind of store", true},
               {"--using", "DIR", &given->choice.folders,
                "The migration whose differences pass: a folder, or builtin; repeat it for a chain. By default builtin "
                "alone"},
               {"--from", "XSD", &given->choice.from,
                "The old schema, or a folder or container of them. Without --using, only what --accept lists passes"},
               {"--to", "XSD", &given->choice.to, "The new schema, likewise"},
               {"--accept", "FILE", &given->accept, "Further differences that pass"},
               {"--write-accept", "FILE", &given->write_accept,
                "Write each kind of difference that the migration does not make, one a line"},
               {"--values", "FILE", &given->values,
                "A filled worksheet with the values that the documents should have got; may be repeated"},
               {"--set", "FIELD=VALUE", &given->assignments,
                "The value for every gap that is left for a field; may be repeated"},
               {"--report", "FILE", &given->report, "Write one line of JSON for each file"},
               {"--html", "FILE", &given->html, "Write a page about the audit, to print and sign"},
               {"--jobs", "N", &given->jobs, "Threads; by default one for each core"},
               {"--max-size", "SIZE", &given->max_size, "The largest document to take, such as 500M; by default 64M"},
               catalog_option(session)}),
          [&session, given] { return run_audit(session, *given); }};
}

}  // namespace xsdlift::cli
