#include "batch/undo.h"

#include <fmt/format.h>

#include "base/text.h"
#include "command.h"
#include "interrupt.h"
#include "report/terminal.h"
#include "store_options.h"

namespace xsdlift::cli {
namespace {

struct UndoArguments {
  std::string journal;
  bool dry_run = false;
  store::ServerOptions server;
};

int run_undo(Session& session, const UndoArguments& given) {
  catch_interrupts(session);
  const batch::UndoResult result = batch::undo(session, given.journal, given.dry_run, given.server);
  for (const std::string& warning : result.warnings) report::print_diagnostic(warning);
  for (const auto& [path, cause] : result.left) report::print_diagnostic(cause);
  if (!result.failure.empty()) {
    throw Error(fmt::format("{}; {} restored so far, and the same command finishes the rest", result.failure,
                            counted(given.dry_run ? 0 : result.restored, "file")));
  }

  const char* form = given.dry_run
                         ? "Dry run: {} would be restored, {} have their old bytes already, {} would be left.\n"
                         : "{} restored, {} had their old bytes already, {} left as they are.\n";
  print(fmt::format(fmt::runtime(form), counted(result.restored, "file"), result.untouched, result.left.size()));
  if (!result.interrupted) return result.left.empty() ? kExitClean : kExitFindings;

  print("Interrupted. Every file is whole; run the same command again to finish.\n");
  return die_of_interrupt();
}

}  // namespace

Command undo_command(Session& session) {
  const auto given = std::make_shared<UndoArguments>();
  return {"undo",
          "Restore the files that an in-place migration replaced",
          {"xsdlift undo window.journal --dry-run", "xsdlift undo window.journal"},
          with_server_options(
              given->server,
              {{"JOURNAL", "", &given->journal, "The journal that migrate --in-place wrote", true},
               {"--dry-run", "", &given->dry_run, "Say what would be restored and what not, and write nothing"}}),
          [&session, given] { return run_undo(session, *given); }};
}

}  // namespace xsdlift::cli
