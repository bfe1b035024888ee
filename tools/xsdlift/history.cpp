#include "command.h"
#include "compare_options.h"
#include "extract/member_path.h"
#include "git/releases.h"
#include "report/release/history_formats.h"
#include "report/terminal.h"

namespace xsdlift::cli {
namespace {

struct HistoryArguments {
  CompareArguments compared;
  std::vector<std::string> paths, tags;
  std::string format = "text";
};

std::vector<diff::History::Version> versions_of(Session& session, const HistoryArguments& given) {
  if (given.tags.empty() ? given.paths.size() < 2 : given.paths.size() > 1)
    throw Error("give two or more versions, or one path with --tags");
  if (!given.tags.empty()) {
    git::Releases releases = git::releases_of(session.files, given.paths[0], given.tags, true);
    std::ranges::for_each(releases.warnings, report::print_diagnostic);
    return std::move(releases.versions);
  }

  std::vector<diff::History::Version> versions;
  for (const std::string& path : given.paths) {
    if (!extract::is_there(session.files, path)) session.files.read(path);
    versions.push_back({path, path});
  }
  return versions;
}

int run_history(Session& session, const HistoryArguments& given) {
  const diff::History history = diff::compare_history(session, versions_of(session, given), options_of(given.compared));
  std::set<std::string> printed;
  for (size_t at = 0; at + 1 < history.versions.size(); ++at) print_new_warnings(history.step(at).warnings, printed);

  if (given.format == "text") print(report::history_as_text(history));
  if (given.format == "json") print(report::history_as_json(history));
  if (given.format == "markdown") print(report::history_as_markdown(history));
  if (given.format == "html") print(report::history_as_html(history));
  return kExitClean;
}

}  // namespace

Command history_command(Session& session) {
  const auto given = std::make_shared<HistoryArguments>();
  return {"history",
          "Hold all versions of a schema against each other, and write the notes for each step",
          {"xsdlift history v1.xsd v2.xsd v3.xsd", "xsdlift history main.xsd --tags 'v*' --format html >history.html"},
          with_schema_options(
              session, given->compared,
              {{"SCHEMA", "", &given->paths, "The versions from the oldest on, or with --tags one path", true},
               {"--tags", "GLOB", &given->tags, "The versions are those of the git tags that match; may be repeated"},
               {"--format", "text|json|markdown|html", &given->format, "The form of the output"}}),
          [&session, given] { return run_history(session, *given); },
          true};
}

}  // namespace xsdlift::cli
