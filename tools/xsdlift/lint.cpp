#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "command.h"
#include "compare_options.h"
#include "ddf/lint.h"
#include "diff/compare.h"
#include "diff/file_pairs.h"
#include "extract/member_path.h"
#include "extract/pairing.h"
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
  std::vector<std::string> known;
  for (const lint::Rule* rule : ddf::all_rules()) known.emplace_back(rule->name);
  std::vector<std::string> names = split_words(replace_all(join(lists, " "), ",", " "));
  for (const std::string& name : names) {
    if (std::ranges::count(known, name) == 0)
      throw Error(fmt::format("--disable: there is no rule '{}'; the rules are {}", name, join(known, ", ")));
  }
  return names;
}

std::vector<std::string> files_to_lint(Session& session, const std::vector<std::string>& paths,
                                       const std::vector<std::string>& excluded) {
  std::vector<std::string> files;
  for (const std::string& path : paths) {
    if (!session.files.is_folder(path)) {
      files.push_back(path);
      continue;
    }
    const diff::FolderListing listing = diff::list_folder(session.files, path, excluded);
    for (const diff::FilePair& each : diff::pair_folders(session.files, {listing, listing})) {
      if (!diff::is_in_other_language(each.name)) files.push_back(each.paths[kOld]);
    }
  }
  return files;
}

lint::LintFinding damage_finding(const FileSystem& files, const extract::ContainedSchema& schema) {
  static constexpr lint::Rule kDamage{"not-well-formed", lint::Rule::Severity::kError,
                                      "A schema in a container is not well-formed XML"};
  const Location& where = schema.damage->where();
  const size_t word_line =
      std::min(schema.first_line + static_cast<size_t>(std::max(where.line, 1)) - 1, schema.last_line);
  const std::string line = schema.word ? schema.word->lines.at(word_line).text
                                       : std::string(xml::line_at(files.read(schema.path), where.line));
  return {.rule = &kDamage,
          .place = {where, line},
          .message = schema.damage_report(),
          .advice = "correct the line in the document"};
}

// A container stands for its schemas, and its damage is a finding.
std::vector<std::string> with_containers_opened(SessionFiles& files, const std::vector<std::string>& paths,
                                                std::vector<lint::LintFinding>& findings) {
  std::vector<std::string> schemas;
  for (const std::string& path : paths) {
    if (!extract::container_named_by(files, path)) {
      schemas.push_back(path);
      continue;
    }
    for (const extract::ContainedSchema& each : extract::schemas_at(files, path).schemas) {
      if (!each.damage || each.is_mended) schemas.push_back(each.path);
      if (each.damage) findings.push_back(damage_finding(files, each));
    }
  }
  return schemas;
}

// Writes the fixed file, and gives what the fixes change.
std::optional<diff::Comparison> write_fixed(Session& session, const LintArguments& given,
                                            const lint::LintResult& result) {
  std::optional<diff::Comparison> comparison;
  try {
    comparison = compare_with(session, {{.paths = {given.paths[0], given.paths[0]},
                                         .drafts = {std::nullopt, diff::Draft{given.fix, result.fixed}}}});
  } catch (const Error& error) {
    report::print_diagnostic(std::string("warning: what the fixes break cannot be told: ") + error.what());
  }
  store::write_over_same_kind(given.fix, result.fixed);
  return comparison;
}

int run_lint(Session& session, LintArguments& given) {
  given.options.disabled = rule_names(given.disabled);
  given.options.fix = !given.fix.empty();
  if (given.options.fix && (given.paths.size() > 1 || session.files.is_folder(given.paths[0]) ||
                            extract::is_container(session.files, given.paths[0])))
    throw Error("--fix takes one schema file; xsdlift extract writes those of a container");
  std::vector<lint::LintFinding> findings;
  std::set<std::string> seen, covered;
  std::optional<diff::Comparison> fixing;
  bool unreadable = false;
  const std::vector<std::string> paths =
      with_containers_opened(session.files, files_to_lint(session, given.paths, given.excluded), findings);
  if (paths.empty() && findings.empty()) throw Error("no schema was examined: the input holds no XSD or DDF file");
  for (const std::string& path : paths) {
    // In a folder, a file that another includes may not stand alone.
    if (covered.contains(session.files.canonical(path)) && std::ranges::count(given.paths, path) == 0) continue;
    try {
      const lint::LintResult result = ddf::lint(session, path, given.options);
      for (const std::string& file : result.files) covered.insert(session.files.canonical(file));
      for (const lint::LintFinding& each : result.findings) {
        const Location where{session.files.canonical(each.place.where.file), each.place.where.line};
        if (seen.insert(where.text() + " " + each.message).second) findings.push_back(each);
      }
      if (given.options.fix) fixing = write_fixed(session, given, result);
    } catch (const Error& error) {
      if (given.paths == std::vector{path}) throw;
      report::print_diagnostic(error.what());
      unreadable = true;
    }
  }
  if (given.format == "json") print(report::lint_as_json(findings, fixing ? &*fixing : nullptr));
  if (report::is_annotation_format(given.format))
    print(report::annotations_as(given.format, session.files, report::lint_as_annotations(findings)));
  if (given.format == "text") print(report::lint_as_text(findings, report::Style(stdout)));
  if (given.options.fix) {
    const auto fixed = static_cast<size_t>(std::ranges::count_if(findings, &lint::LintFinding::fixable));
    const std::string text =
        fmt::format("\nFixed {} of {} in {}.{}", fixed, counted(findings.size(), "finding"),
                    report::one_line(given.fix), fixing ? " What that changes:\n\n" : "\n") +
        (fixing ? report::diff_as_text(*fixing, {}, given.format == "text" ? report::Style(stdout) : report::Style())
                : "");
    if (given.format == "text") {
      print(text);
    } else {
      std::fputs(text.c_str(), stderr);
    }
  }
  if (unreadable) return kExitCannotRun;
  const auto is_error = [](const lint::LintFinding& each) {
    return each.rule->severity == lint::Rule::Severity::kError;
  };
  return std::ranges::any_of(findings, is_error) ? kExitFindings : kExitClean;
}

}  // namespace

Command lint_command(Session& session) {
  const auto given = std::make_shared<LintArguments>();
  return {
      "lint",
      "Find defects in XSD and DDF files, and propose fixes",
      {"xsdlift lint draft.xsd", "xsdlift lint draft.xsd --fix fixed.xsd"},
      {{"SCHEMA", "", &given->paths, "XSD or DDF files, folders of them, or what holds them: .docx, .zip, WSDL, RFC",
        true},
       {"--format", "text|json|sarif|github|gitlab", &given->format, "The form of the output"},
       as_output({"--fix", "OUT", &given->fix, "Write the file with the mechanical fixes, and say what they break"}),
       {"--disable", "RULE", &given->disabled, "Switch a rule off; may be repeated, or a list with commas"},
       {"--exclude", "GLOB", &given->excluded, "Leave these files of a folder out; may be repeated"},
       catalog_option(session)},
      [&session, given] { return run_lint(session, *given); },
      true};
}

}  // namespace xsdlift::cli
