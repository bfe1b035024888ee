#include "batch/undo.h"

#include <fmt/format.h>

#include "base/text.h"
#include "batch/interrupt.h"
#include "command.h"
#include "report/terminal.h"

namespace xsdlift {
namespace {

int run_undo(const std::string& journal) {
  catch_interrupts();
  const UndoResult result = undo(journal);
  if (result.cut_off) print_diagnostic(journal + ": warning: the journal is cut off; its whole records are undone");
  for (const auto& [path, cause] : result.left) print_diagnostic(cause);
  print(fmt::format("{} restored, {} had their old bytes already, {} left as they are.\n",
                    counted(result.restored, "file"), result.untouched, result.left.size()));
  if (result.interrupted) print("Interrupted. Every file is whole; run the same command again to finish.\n");
  return result.left.empty() && !result.interrupted ? kExitClean : kExitFindings;
}

}  // namespace

Command undo_command() {
  const auto journal = std::make_shared<std::string>();
  return {"undo",
          "Restore the files that an in-place migration replaced",
          {"xsdlift undo window.journal"},
          {{"JOURNAL", "", journal.get(), "The journal that migrate --in-place wrote", true}},
          [journal] { return run_undo(*journal); }};
}

}  // namespace xsdlift
