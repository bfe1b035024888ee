#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "base/paths.h"
#include "base/text.h"
#include "command.h"
#include "compare_options.h"
#include "diff/compare.h"
#include "lint_run/lint_run.h"
#include "report/diff/diff_formats.h"
#include "report/lint_formats.h"
#include "store/disk.h"
#include "store/file_kind.h"

namespace xsdlift::cli {
namespace {

struct LintArguments {
  std::vector<std::string> paths;
  std::vector<std::string> disabled, excluded;
  lint::LintOptions options;
  std::string format = "text";
  std::string fix;
};

std::vector<std::string> rule_names(const std::vector<std::string>& lists) {
  const std::vector<std::string> known = lint_run::rule_names();
  std::vector<std::string> names = split_words(replace_all(join(lists, " "), ",", " "));
  for (const std::string& name : names) {
    if (std::ranges::count(known, name) == 0)
      throw Error(fmt::format("--disable: there is no rule '{}'; the rules are {}", name, join(known, ", ")));
  }
  return names;
}

std::optional<diff::Comparison> try_to_compare(Session& session, const diff::CompareOptions& options) {
  try {
    return compare_with(session, {options});
  } catch (const Error& error) {
    report::print_diagnostic(std::string("warning: what the fixes break cannot be told: ") + error.what());
    return std::nullopt;
  }
}

// These two write what is fixed, and give what the fixes change.
std::optional<diff::Comparison> write_fixed_file(Session& session, const LintArguments& given,
                                                 const lint_run::LintRun& run) {
  const std::string& path = given.paths[0];
  const std::string bytes = run.fixed.contains(path) ? run.fixed.at(path) : session.files.read_unpadded(path);
  std::optional<diff::Comparison> comparison =
      try_to_compare(session, {.paths = {path, path}, .drafts = {std::nullopt, diff::Draft{given.fix, bytes}}});
  store::write_over_same_kind(given.fix, bytes);
  return comparison;
}

std::optional<diff::Comparison> write_fixed_folder(Session& session, const LintArguments& given,
                                                   const lint_run::LintRun& run) {
  std::set<std::string> folders;
  for (const extract::Container& container : run.containers) {
    const std::string& path = container.path;
    const std::string folder =
        run.containers.size() == 1 ? given.fix : joined_path(given.fix, std::filesystem::path(path).stem().string());
    if (!folders.insert(folder).second)
      throw Error({path}, "--fix needs a folder for each specification, and another has the same name");
    store::make_folders(folder);
    const std::vector<NamedBytes> mended = lint_run::mended_files(session, run, container);
    for (const NamedBytes& each : mended) store::write_over_same_kind(joined_path(folder, each.name), each.bytes);
    for (const extract::ContainedSchema& each : container.schemas) {
      const std::string file = joined_path(folder, each.name);
      if (session.files.exists(file) && std::ranges::count(mended, each.name, &NamedBytes::name) == 0)
        report::print_diagnostic(file + ": warning: it was there before, and a review of the folder includes it");
    }
  }
  const extract::Container& container = run.containers[0];

  if (run.containers.size() > 1 || run.fixed.empty() || !container.is_specification()) return std::nullopt;
  return try_to_compare(session, {.paths = {container.path, given.fix}});
}

std::optional<diff::Comparison> write_fixed(Session& session, const LintArguments& given,
                                            const lint_run::LintRun& run) {
  if (!run.containers.empty()) return write_fixed_folder(session, given, run);
  if (given.paths.size() == 1 && !session.files.is_folder(given.paths[0])) return write_fixed_file(session, given, run);
  throw Error("--fix takes one schema file, or specifications");
}

void print_fixes(const LintArguments& given, const lint_run::LintRun& run,
                 const std::optional<diff::Comparison>& fixing) {
  const auto is_fixed = [&](const lint::LintFinding& each) {
    return each.fixable && run.fixed.contains(each.place.where.file);
  };
  const bool is_text = given.format == "text";
  std::string text = fmt::format("\nFixed {} of {} in {}.", std::ranges::count_if(run.findings, is_fixed),
                                 counted(run.findings.size(), "finding"), report::one_line(given.fix));
  text += fixing ? " What that changes:\n\n" +
                       report::diff_as_text(*fixing, {}, is_text ? report::Style(stdout) : report::Style())
                 : "\n";
  print_summary(text, !is_text);
}

int run_lint(Session& session, LintArguments& given) {
  given.options.disabled = rule_names(given.disabled);
  given.options.fix = !given.fix.empty();
  const lint_run::LintRun run = lint_run::lint_paths(session, given.paths, given.excluded, given.options);
  const std::vector<lint::LintFinding>& findings = run.findings;
  for (const Error& each : run.unreadable) report::print_diagnostic(each.what());
  const std::optional<diff::Comparison> fixing = given.options.fix ? write_fixed(session, given, run) : std::nullopt;

  if (given.format == "json") print(report::lint_as_json(findings, fixing ? &*fixing : nullptr));
  if (report::is_annotation_format(given.format))
    print(report::annotations_as(given.format, session.files, report::lint_as_annotations(findings)));
  if (given.format == "text") print(report::lint_as_text(findings, report::Style(stdout)));
  if (given.options.fix) print_fixes(given, run, fixing);

  if (!run.unreadable.empty()) return kExitCannotRun;
  const auto is_error = [](const lint::LintFinding& each) {
    return each.rule->severity == lint::Rule::Severity::kError;
  };
  return std::ranges::any_of(findings, is_error) ? kExitFindings : kExitClean;
}

}  // namespace

Command lint_command(Session& session) {
  const auto given = std::make_shared<LintArguments>();
  return {"lint",
          "Find defects in XSD and DDF files, and propose fixes",
          {"xsdlift lint draft.xsd", "xsdlift lint draft.xsd --fix fixed.xsd", "xsdlift lint spec.docx --fix repaired"},
          {{"SCHEMA", "", &given->paths,
            "XSD or DDF files, folders of them, or what holds them: .docx, .zip, WSDL, RFC", true},
           {"--format", "text|json|sarif|github|gitlab", &given->format, "The form of the output"},
           as_output(
               {"--fix", "OUT", &given->fix,
                "Write the file with the mechanical fixes, or for a specification a folder, and say what they break"}),
           {"--disable", "RULE", &given->disabled, "Switch a rule off; may be repeated, or a list with commas"},
           {"--exclude", "GLOB", &given->excluded, "Leave these files of a folder out; may be repeated"},
           catalog_option(session)},
          [&session, given] { return run_lint(session, *given); },
          true};
}

}  // namespace xsdlift::cli
