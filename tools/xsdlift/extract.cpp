#include <fmt/format.h>

#include "base/paths.h"
#include "command.h"
#include "extract/container.h"
#include "report/terminal.h"
#include "store/file_kind.h"

namespace xsdlift::cli {
namespace {

struct ExtractArguments {
  std::string path, out;
};

int run_extract(Session& session, const ExtractArguments& given) {
  const extract::Container container = extract::open_container(session.files, given.path);
  bool has_damage = false;
  for (const extract::ContainedSchema& each : container.schemas) {
    if (each.damage) report::print_diagnostic(each.damage_warning());
    has_damage = has_damage || !each.is_well_formed;

    const std::string target =
        joined_path(given.out, each.name) + (each.damage && !each.is_mended ? extract::kDamagedEnding : "");
    store::write_over_same_kind(target, session.files.read_unpadded(each.path));
    print(report::one_line(fmt::format("{}: {}{}", target, each.label(),
                                       each.clause.empty() ? "" : ", in " + extract::clause_label(each.clause))) +
          "\n");
  }

  for (const Error& each : container.fragments)
    report::print_diagnostic(fmt::format("{}: warning: {}", given.path, each.cause()));
  return has_damage ? kExitFindings : kExitClean;
}

}  // namespace

Command extract_command(Session& session) {
  const auto given = std::make_shared<ExtractArguments>();
  return {"extract",
          "Write out the schemas of a Word file, zip file, WSDL or RFC",
          {"xsdlift extract specification.docx --out schemas"},
          {{"FILE", "", &given->path, "A .docx, a .zip, a WSDL, or an RFC or draft as text or XML", true},
           {"--out", "DIR", &given->out, "Where the schemas go", true}},
          [&session, given] { return run_extract(session, *given); }};
}

}  // namespace xsdlift::cli
