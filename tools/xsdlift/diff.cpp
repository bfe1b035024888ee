#include <fmt/format.h>
#include <algorithm>

#include "compare_options.h"
#include "diff/compare.h"
#include "git/releases.h"
#include "report/diff/diff_formats.h"
#include "report/diff/diff_wording.h"
#include "report/release/changelog.h"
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
  std::vector<std::string> against;
};

diff::Gate gate_of(const DiffArguments& given) {
  diff::Gate gate{{}, given.direction == "clients", std::nullopt};
  if (given.direction == "backward" || given.direction == "both") gate.directions.push_back(kBackward);
  if (given.direction == "forward" || given.direction == "both") gate.directions.push_back(kForward);
  if (given.fail_on == "change") gate.level = prove::Verdict::kCompatible;
  for (const prove::Verdict verdict : {prove::Verdict::kRisky, prove::Verdict::kUnknown, prove::Verdict::kBreaking}) {
    if (given.fail_on == prove::name_of(verdict)) gate.level = verdict;
    if (given.only == prove::name_of(verdict)) gate.least_listed = verdict;
  }
  return gate;
}

// One comparison, or one for each revision.
struct Compared {
  std::vector<diff::Comparison> comparisons;
  std::vector<std::string> revisions;
  bool is_list = false;
};

Compared compare_all(Session& session, const DiffArguments& given) {
  diff::CompareOptions options = options_of(given.compared);
  if (given.format == "changelog") options.detail = diff::Detail::kNotes;
  if (given.against.empty()) return {{diff::compare(session, options)}};
  if (!options.paths[kNew].empty())
    throw Error("--against takes one PATH, which it compares with itself in each revision");

  const std::string path = options.paths[kOld];
  const git::Releases releases = git::releases_of(session.files, path, given.against);
  std::ranges::for_each(releases.warnings, report::print_diagnostic);
  options.may_lack_a_folder = true;
  options.loaded = std::make_shared<diff::LoadedVersions>(releases.versions.size() > 1);

  Compared all{.is_list = releases.named > 1};
  for (const diff::History::Version& each : releases.versions) {
    options.paths = {each.path, path};
    all.comparisons.push_back(diff::compare(session, options));
    all.revisions.push_back(each.name);
  }
  return all;
}

report::Json json_of(const Compared& all, const diff::Gate& gate) {
  if (!all.is_list) return report::diff_as_json(all.comparisons[0], gate);

  report::Json json = report::versioned_json();
  for (size_t at = 0; at < all.comparisons.size(); ++at) {
    report::Json entry{{"revision", all.revisions[at]}};
    entry.update(report::diff_as_json(all.comparisons[at], gate));
    json["against"].push_back(std::move(entry));
  }
  return json;
}

void print_all(const Session& session, const Compared& all, const std::string& format, const diff::Gate& gate) {
  if (format == "json") return print(report::dump(json_of(all, gate)));
  if (report::is_annotation_format(format))
    return print(report::annotations_as(format, session.files,
                                        report::diff_as_annotations(session.files, all.comparisons, gate)));

  const report::Style style(stdout);
  for (size_t at = 0; at < all.comparisons.size(); ++at) {
    const diff::Comparison& each = all.comparisons[at];
    const std::string title = all.is_list ? "Against " + all.revisions[at] : "";
    if (at > 0 && format != "unified") print("\n");
    if (format == "text" && all.is_list) print(style(report::Style::Colour::kBold, "== " + title) + "\n\n");
    if (format == "text") print(report::diff_as_text(each, gate, style));
    if (format == "markdown") print(report::diff_as_markdown(each, gate, title));
    if (format == "changelog") print(report::changelog_as_markdown(report::changelog_of(each, gate)));
    if (format == "unified") {
      for (const report::FileVersions& file : report::changed_files(session.files, each)) print_raw(file.patch());
    }
  }
  if (format == "text" && all.is_list)
    print("\n" + report::verdicts_as_text(all.revisions, all.comparisons, gate, style));
}

int run_diff(Session& session, const DiffArguments& given) {
  const diff::Gate gate = gate_of(given);
  Compared all = compare_all(session, given);
  if (gate.counts_clients && !std::ranges::all_of(all.comparisons, &diff::Comparison::has_contracts))
    throw Error("--direction clients needs two files of WSDL 1.1, or folders that hold some");

  // The reasons in a file that is written again are kept.
  if (!given.write_accept.empty() && store::is_plain_file(given.write_accept) && given.write_accept != given.accept)
    diff::apply_accept_file(session.files, given.write_accept, all.comparisons);
  if (!given.accept.empty()) diff::apply_accept_file(session.files, given.accept, all.comparisons);
  if (!given.write_accept.empty())
    store::write_whole(given.write_accept, diff::accept_file_text(all.comparisons, gate));

  std::set<std::string> printed;
  for (const diff::Comparison& each : all.comparisons) {
    print_new_warnings(each.warnings, printed);
    // They fail the run, and have no place in what is published.
    if (given.format == "changelog") print_new_warnings(report::legality_sentences(each), printed);
  }
  print_all(session, all, given.format, gate);
  const auto fails = [&](const diff::Comparison& each) { return gate.failures(each) > 0; };
  return std::ranges::any_of(all.comparisons, fails) ? kExitFindings : kExitClean;
}

}  // namespace

Command diff_command(Session& session) {
  const auto given = std::make_shared<DiffArguments>();
  return {"diff",
          "Tell what changed between two schemas, and what that breaks",
          {"xsdlift diff old.xsd new.xsd", "xsdlift diff v1 v2 --direction both --accept reviewed.txt --format sarif",
           "xsdlift diff xsd --against 'v*'", "xsdlift diff git:v1:main.xsd git:v2:main.xsd --format changelog"},
          with_compare_options(
              session, given->compared,
              {{"OLD", "", &given->compared.options.paths[kOld],
                "An XSD or DDF file, a folder of them, or what holds them: .docx, .zip, WSDL, RFC", true},
               {"NEW", "", &given->compared.options.paths[kNew],
                "The new version, or a request or a folder to apply to a specification. Without it, OLD is a Word file "
                "with tracked changes"},
               {"--against", "REV", &given->against,
                "Compare OLD, as the new version, with itself in this git revision, or in each tag that a pattern with "
                "* matches; may be repeated"},
               {"--format", "text|json|markdown|changelog|unified|sarif|github|gitlab", &given->format,
                "The form of the output"},
               {"--direction", "backward|forward|both|clients", &given->direction,
                "What counts for the exit code; by default backward: old documents under NEW"},
               {"--fail-on", "breaking|unknown|risky|change|never", &given->fail_on,
                "Exit 1 at this level or worse; by default unknown"},
               {"--only", "breaking|unknown|risky", &given->only, "List only the changes at this level or worse"},
               {"--accept", "FILE", &given->accept, "Changes that are listed here do not fail the run"},
               as_output({"--write-accept", "FILE", &given->write_accept,
                          "Write an accept file for the changes that fail now"})}),
          [&session, given] { return run_diff(session, *given); },
          true};
}

}  // namespace xsdlift::cli
