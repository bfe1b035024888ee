#include <algorithm>

#include "compare_options.h"
#include "diff/compare.h"
#include "report/diff/diff_formats.h"
#include "store/disk.h"
#include "store/safe_files.h"

namespace xsdlift::cli {
namespace {

struct DiffArguments {
  CompareArguments compared;
  std::string format = "text";
  std::string direction = "backward";
  std::string fail_on = "unknown";
  std::string only, accept, write_accept;
};

diff::Gate gate_of(const DiffArguments& given) {
  diff::Gate gate{{}, std::nullopt};
  if (given.direction != "forward") gate.directions.push_back(kBackward);
  if (given.direction != "backward") gate.directions.push_back(kForward);
  if (given.fail_on == "change") gate.level = prove::Verdict::kCompatible;
  for (const prove::Verdict verdict : {prove::Verdict::kRisky, prove::Verdict::kUnknown, prove::Verdict::kBreaking}) {
    if (given.fail_on == prove::name_of(verdict)) gate.level = verdict;
    if (given.only == prove::name_of(verdict)) gate.least_listed = verdict;
  }
  return gate;
}

int run_diff(Session& session, const DiffArguments& given) {
  const diff::Gate gate = gate_of(given);
  diff::Comparison comparison = compare_with(session, given.compared);
  // The reasons in a file that is written again are kept.
  if (!given.write_accept.empty() && store::is_plain_file(given.write_accept) && given.write_accept != given.accept)
    diff::apply_accept_file(session.files, given.write_accept, comparison);
  if (!given.accept.empty()) diff::apply_accept_file(session.files, given.accept, comparison);
  if (!given.write_accept.empty()) store::write_whole(given.write_accept, diff::accept_file_text(comparison, gate));
  std::ranges::for_each(comparison.warnings, report::print_diagnostic);
  if (given.format == "text") print(report::diff_as_text(comparison, gate, report::Style(stdout)));
  if (given.format == "json") print(report::diff_as_json(comparison, gate));
  if (given.format == "markdown") print(report::diff_as_markdown(comparison, gate));
  if (given.format == "sarif") print(report::diff_as_sarif(session.files, comparison, gate));
  if (given.format == "unified") {
    for (const report::FileVersions& file : report::changed_files(session.files, comparison)) print_raw(file.patch());
  }
  return gate.failures(comparison) > 0 ? kExitFindings : kExitClean;
}

}  // namespace

Command diff_command(Session& session) {
  const auto given = std::make_shared<DiffArguments>();
  return {"diff",
          "Tell what changed between two schemas, and what that breaks",
          {"xsdlift diff old.xsd new.xsd", "xsdlift diff v1 v2 --direction both --accept reviewed.txt --format sarif"},
          with_compare_options(
              session, given->compared,
              {{"OLD", "", &given->compared.options.paths[kOld],
                "An XSD or DDF file, a folder of them, or what holds them: .docx, .zip, WSDL, RFC", true},
               {"NEW", "", &given->compared.options.paths[kNew],
                "The new version; without it, OLD is a Word file with tracked changes"},
               {"--format", "text|json|markdown|unified|sarif", &given->format, "The form of the output"},
               {"--direction", "backward|forward|both", &given->direction,
                "What counts for the exit code; by default backward: old documents under NEW"},
               {"--fail-on", "breaking|unknown|risky|change|never", &given->fail_on,
                "Exit 1 at this level or worse; by default unknown"},
               {"--only", "breaking|unknown|risky", &given->only, "List only the changes at this level or worse"},
               {"--accept", "FILE", &given->accept, "Changes that are listed here do not fail the run"},
               {"--write-accept", "FILE", &given->write_accept, "Write an accept file for the changes that fail now"}}),
          [&session, given] { return run_diff(session, *given); }};
}

}  // namespace xsdlift::cli
