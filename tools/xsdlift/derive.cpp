#include <fmt/format.h>

#include <algorithm>

#include "base/paths.h"
#include "base/text.h"
#include "command.h"
#include "derive/folder.h"
#include "derive/namespace_pairs.h"
#include "derive/trial.h"
#include "diff/file_pairs.h"
#include "diff/judge.h"
#include "extract/pairing.h"
#include "report/terminal.h"
#include "schema/xsd_reader.h"
#include "store/safe_files.h"
#include "store/store.h"

namespace xsdlift {
namespace {

struct DeriveArguments {
  Pair<std::string> paths;
  std::string out;
  std::vector<std::string> renames, moves, namespaces, forgotten_defaults, dropped_values, catalogs;
};

std::string trial_text(const Trial& trial) {
  constexpr std::array<const char*, 3> kNames{"handled", "needs values", "needs a person"};
  constexpr std::array<Style::Colour, 3> kColours{Style::Colour::kGreen, Style::Colour::kYellow, Style::Colour::kRed};
  const Style style(stdout);
  std::string text;
  for (const Trial::Entry& entry : trial.changes) {
    const auto index = static_cast<size_t>(entry.outcome);
    text += fmt::format("{}: {}: {}\n  {}\n", style(kColours.at(index), kNames.at(index)), one_line(entry.change->path),
                        one_line(entry.change->message), one_line(entry.why));
  }
  if (trial.changes.empty()) text += "No change breaks old documents.\n";
  text += fmt::format("\nOf {}, {} pass{}, {} would lose content, and {} fail.\n",
                      counted(trial.samples, "sampled document"), trial.passed,
                      trial.asked > 0 ? fmt::format(" ({} given values)", trial.asked) : "", trial.would_lose,
                      trial.samples - trial.passed - trial.would_lose);
  for (size_t at = 0; at < std::min<size_t>(trial.failures.size(), 3); ++at)
    text += "  " + one_line(trial.failures[at]) + "\n";
  return text;
}

Requests requests_of(const DeriveArguments& given) {
  Requests requests;
  for (const std::string& each : given.renames) requests.push_back({"--rename", each});
  for (const std::string& each : given.moves) requests.push_back({"--move", each});
  for (const std::string& each : given.namespaces) requests.push_back({"--namespace", each});
  for (const std::string& each : given.forgotten_defaults) requests.push_back({"--forget-default", each});
  for (const std::string& each : given.dropped_values) requests.push_back({"--drop-value", each});
  return requests;
}

void print_proposals(const Requests& proposals, const std::string& path) {
  if (proposals.empty()) return;
  print(fmt::format(
      "\nThese look likely. None is applied unless you give it as a flag, or tick it in {} and derive again:\n",
      one_line(path)));
  for (const Request& each : proposals) print("  " + each.flag + " " + one_line(shell_word(each.value)) + "\n");
}

// Of two containers, the one pair of schemas that differs.
Pair<std::string> schemas_of(const Pair<std::string>& paths) {
  if (std::ranges::none_of(paths, is_container)) return {schema_named(paths[kOld]), schema_named(paths[kNew])};

  const Pair<Container> sides{schemas_at(paths[kOld]), schemas_at(paths[kNew])};
  std::vector<Pair<const HeldSchema*>> pairs = pair_schemas({&sides[kOld], &sides[kNew]});
  if (pairs.size() > 1)
    std::erase_if(pairs, [](const auto& each) {
      return !each[kOld] || !each[kNew] || have_same_bytes({each[kOld]->path, each[kNew]->path});
    });
  if (pairs.size() != 1) return {one_schema_in(sides[kOld]), one_schema_in(sides[kNew])};

  for (const HeldSchema* each : pairs[0]) {
    if (each->damage) print_diagnostic(each->damage->where().text() + ": warning: " + each->damage_report());
  }
  return {pairs[0][kOld]->path, pairs[0][kNew]->path};
}

int run_derive(const DeriveArguments& given) {
  const Pair<std::string> paths = schemas_of(given.paths);
  Pair<std::shared_ptr<const SchemaFiles>> files;
  for_both([&](size_t side) {
    if (is_folder(given.paths.at(side)))
      throw Error({given.paths.at(side)}, "derive takes two XSD files; a migration is for one kind of document");
    files.at(side) = std::make_shared<SchemaFiles>(SchemaFiles::load(paths.at(side), given.catalogs));
  });

  const std::string list = joined_path(given.out, kProposalsFile);
  const Requests ticked = ticked_proposals(list);
  Requests requests = requests_of(given);
  requests.insert(requests.end(), ticked.begin(), ticked.end());

  // The witnesses only feed the trial, so libxml2 need not confirm them.
  const PairedNamespaces namespaces = pair_namespaces({files[kOld].get(), files[kNew].get()}, requests);
  const SchemaPair pair(files, SchemaPair::Defects::kRefused, {}, namespaces.pairs);
  for (const size_t side : {kOld, kNew}) std::ranges::for_each(import_warnings(pair.schema(side)), print_diagnostic);

  DerivedFolder folder = derive_folder(pair, requests);
  folder.proposals.insert(folder.proposals.begin(), namespaces.proposals.begin(), namespaces.proposals.end());
  std::ranges::for_each(folder.warnings, print_diagnostic);
  for (const std::string& kept : write_folder(folder, given.out))
    print_diagnostic(kept + ": warning: this is the file that was there; it differed from what derive wrote");
  if (!folder.proposals.empty() || status_of(list)) write_whole(list, proposals_text(ticked, folder.proposals));

  const std::vector<JudgedChange> changes = judge(pair).listed();
  print(trial_text(try_migration(given.out, folder.fields, changes)));
  print_proposals(folder.proposals, list);
  print(fmt::format("\nThe migration is in {0}. Next: xsdlift migrate STORE --using {0} --dry-run\n",
                    one_line(given.out)));
  return kExitClean;
}

}  // namespace

Command derive_command() {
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
       catalog_option(given->catalogs)},
      [given] { return run_derive(*given); }};
}

}  // namespace xsdlift
