// A diff driver for git, which passes the path, and then the file, hash and mode of each version. For a rename, the new
// path is the eighth argument.
#include <fmt/format.h>

#include "base/text_diff.h"
#include "command.h"
#include "compare_options.h"
#include "report/diff/diff_formats.h"

namespace xsdlift::cli {
namespace {

int run_git_diff(Session& session, const std::vector<std::string>& words) {
  const Pair<std::string> paths{words[0], words.size() > 7 ? words[7] : words[0]};
  print(report::one_line(paths[kOld] == paths[kNew] ? paths[kOld] : paths[kOld] + " is now " + paths[kNew]) + "\n");
  if (words.size() < 7 || words[1] == "/dev/null" || words[4] == "/dev/null") {
    print("The file was added, removed or is unmerged.\n");
    return kExitClean;
  }

  const Pair<diff::Draft> drafts{diff::Draft{"a/" + paths[kOld], session.files.read(words[1])},
                                 diff::Draft{"b/" + paths[kNew], session.files.read(words[4])}};
  try {
    const diff::Comparison comparison =
        compare_with(session, {{.paths = paths, .drafts = {drafts[kOld], drafts[kNew]}}});
    std::ranges::for_each(comparison.warnings, report::print_diagnostic);
    print(report::diff_as_text(comparison, {}, report::Style(stdout)));
  } catch (const Error& error) {
    // Git gives up on a driver that fails.
    report::print_diagnostic(std::string("warning: shown as text: ") + error.what());
    print_raw(unified_diff(drafts[kOld].bytes, drafts[kNew].bytes, drafts[kOld].name, drafts[kNew].name));
  }
  return kExitClean;
}

}  // namespace

Command git_diff_command(Session& session) {
  const auto words = std::make_shared<std::vector<std::string>>();
  return {"git-diff",
          "Show the changes of a schema as a diff driver of git",
          {"xsdlift git-diff a.xsd /tmp/a.xsd 0 0 a.xsd 0 0", "git config diff.xsd.command 'xsdlift git-diff --'"},
          {{"WORD", "", words.get(), "The arguments that git gives to a diff driver", true}},
          [&session, words] { return run_git_diff(session, *words); }};
}

}  // namespace xsdlift::cli
