#include <fmt/format.h>

#include <algorithm>

#include "base/paths.h"
#include "base/text.h"
#include "batch/derived_folder.h"
#include "command.h"
#include "derive/folder.h"
#include "derive/namespace_pairs.h"
#include "derive/trial.h"
#include "diff/file_pairs.h"
#include "diff/judge.h"
#include "extract/pairing.h"
#include "libxml2_process.h"
#include "report/terminal.h"
#include "schema/xsd_reader.h"
#include "store/disk.h"
#include "store/safe_files.h"
#include "store/store.h"

namespace xsdlift::cli {
namespace {

struct DeriveArguments {
  Pair<std::string> paths;
  std::string out;
  std::vector<std::string> renames, moves, namespaces, forgotten_defaults, dropped_values;
};

std::string trial_text(const derive::Trial& trial) {
  constexpr std::array<const char*, 3> kNames{"handled", "needs values", "needs a person"};
  constexpr std::array<report::Style::Colour, 3> kColours{report::Style::Colour::kGreen, report::Style::Colour::kYellow,
                                                          report::Style::Colour::kRed};
  const report::Style style(stdout);
  std::string text;
  for (const derive::Trial::Entry& entry : trial.changes) {
    const auto index = static_cast<size_t>(entry.status);
    text += fmt::format("{}: {}: {}\n  {}\n", style(kColours.at(index), kNames.at(index)),
                        report::one_line(entry.change->path), report::one_line(entry.change->message),
                        report::one_line(entry.why));
  }
  if (trial.changes.empty()) text += "No change breaks old documents.\n";
  text += fmt::format("\nOf {}, {} pass{}, {} would lose content, and {} fail.\n",
                      counted(trial.samples, "sampled document"), trial.passed,
                      trial.asked > 0 ? fmt::format(" ({} given values)", trial.asked) : "", trial.would_lose,
                      trial.samples - trial.passed - trial.would_lose);
  for (size_t at = 0; at < std::min<size_t>(trial.failures.size(), 3); ++at)
    text += "  " + report::one_line(trial.failures[at]) + "\n";
  return text;
}

derive::Requests requests_of(const DeriveArguments& given) {
  derive::Requests requests;
  for (const std::string& each : given.renames) requests.push_back({derive::Request::Kind::kRename, each});
  for (const std::string& each : given.moves) requests.push_back({derive::Request::Kind::kMove, each});
  for (const std::string& each : given.namespaces) requests.push_back({derive::Request::Kind::kNamespace, each});
  for (const std::string& each : given.forgotten_defaults)
    requests.push_back({derive::Request::Kind::kForgetDefault, each});
  for (const std::string& each : given.dropped_values) requests.push_back({derive::Request::Kind::kDropValue, each});
  return requests;
}

void print_proposals(const derive::Requests& proposals, const std::string& path) {
  if (proposals.empty()) return;
  print(fmt::format(
      "\nThese look likely. None is applied unless you give it as a flag, or tick it in {} and derive again:\n",
      report::one_line(path)));
  for (const derive::Request& each : proposals)
    print("  " + each.flag() + " " + report::one_line(report::shell_word(each.value)) + "\n");
}

Pair<std::shared_ptr<const xml::SchemaFiles>> schemas_of(Session& session, const Pair<std::string>& paths) {
  for (const std::string& path : paths) {
    if (store::is_folder(path))
      throw Error({path}, "derive takes two XSD files; a migration is for one kind of document");
  }
  const Pair<extract::ContainedSchema> chosen = extract::one_pair_in(session.files, paths);
  for (const extract::ContainedSchema& each : chosen) {
    if (each.damage) report::print_diagnostic(each.damage_warning());
  }

  Pair<std::shared_ptr<const xml::SchemaFiles>> files;
  session.for_both_sides([&](size_t side) { files.at(side) = xml::SchemaFiles::load(session, chosen.at(side).path); });
  return files;
}

int run_derive(Session& session, const DeriveArguments& given) {
  const Pair<std::shared_ptr<const xml::SchemaFiles>> files = schemas_of(session, given.paths);
  const std::string list = joined_path(given.out, derive::kProposalsFile);
  const derive::Requests ticked = derive::ticked_proposals(session.files, list);
  derive::Requests requests = requests_of(given);
  requests.insert(requests.end(), ticked.begin(), ticked.end());

  // The witnesses only feed the trial, so libxml2 need not confirm them.
  const derive::PairedNamespaces namespaces = derive::pair_namespaces({files[kOld].get(), files[kNew].get()}, requests);
  // As in lint::load_for_use.
  const auto is_contained = [&](const auto& each) {
    return session.files.containers.find(each->main().document.file());
  };
  using enum prove::SchemaPair::Defects;
  const prove::SchemaPair pair(
      session, files,
      {.defects = std::ranges::any_of(files, is_contained) ? kSetAside : kRefused, .imported = namespaces.pairs});
  for (const size_t side : {kOld, kNew}) {
    const Schema& schema = pair.schema(side);
    std::ranges::for_each(
        schema.has_defects_set_aside ? lint::schema_warnings(schema) : schema::import_warnings(schema),
        report::print_diagnostic);
  }

  derive::DerivedFolder folder = derive::derive_folder(session.files, pair, requests);
  folder.proposals.insert(folder.proposals.begin(), namespaces.proposals.begin(), namespaces.proposals.end());
  std::ranges::for_each(folder.warnings, report::print_diagnostic);
  for (const std::string& kept : batch::write_folder(folder, given.out))
    report::print_diagnostic(kept + ": warning: this is the file that was there; it differed from what derive wrote");
  if (!folder.proposals.empty() || store::status_of(list))
    store::write_whole(list, derive::proposals_text(ticked, folder.proposals));

  const std::vector<diff::JudgedChange> changes = diff::judge(session, pair).listed();
  print(trial_text(derive::try_migration(session, given.out, folder.fields, changes, libxml2_in_child_process())));
  print_proposals(folder.proposals, list);
  print(fmt::format("\nThe migration is in {0}. Next: xsdlift migrate STORE --using {0} --dry-run\n",
                    report::one_line(given.out)));
  return kExitClean;
}

}  // namespace

Command derive_command(Session& session) {
  const auto given = std::make_shared<DeriveArguments>();
  return {
      "derive",
      "Write a migration folder from two schemas, and try it",
      {"xsdlift derive old.xsd new.xsd --out v2 --rename /order/zip=postcode"},
      {{"OLD", "", &given->paths[kOld], "The old XSD file", true},
       {"NEW", "", &given->paths[kNew], "The new XSD file", true},
       {"--out", "DIR", &given->out, "The migration folder to write", true},
       {"--rename", "OLDPATH=NEWNAME", &given->renames, "An element or attribute that has a new name; may be repeated"},
       {"--move", "OLDPATH=NEWPATH", &given->moves,
        "One that has another parent, or changes between element and attribute; may be repeated"},
       {"--namespace", "OLD=NEW", &given->namespaces, "An imported namespace and what it has become; may be repeated"},
       {"--forget-default", "PATH", &given->forgotten_defaults,
        "Accept that documents which leave this out no longer mean its old default; may be repeated"},
       {"--drop-value", "PATH=VALUE", &given->dropped_values,
        "Drop an optional attribute where it has this value, which NEW refuses; may be repeated"},
       catalog_option(session)},
      [&session, given] { return run_derive(session, *given); }};
}

}  // namespace xsdlift::cli
