#include <fmt/format.h>

#include "base/paths.h"
#include "batch/derived_folder.h"
#include "batch/document_walk.h"
#include "command.h"
#include "derive/schema_pairs.h"
#include "derive_text.h"
#include "diff/judge.h"
#include "libxml2_process.h"
#include "lint/legality.h"
#include "report/terminal.h"
#include "schema/xsd_reader.h"
#include "store/safe_files.h"
#include "store_options.h"

namespace xsdlift::cli {
namespace {

struct DeriveArguments {
  Pair<std::string> paths;
  std::string out;
  batch::StoreChoice documents;
  std::array<std::vector<std::string>, derive::Request::kFlags.size()> rules;  // By kind.

  derive::Requests requests() const {
    derive::Requests all;
    for (size_t kind = 0; kind < rules.size(); ++kind) {
      for (const std::string& each : rules.at(kind)) all.push_back({static_cast<derive::Request::Kind>(kind), each});
    }
    return all;
  }
};

// One migration that is to be written.
struct Job {
  derive::Deriver deriver;
  std::string folder;
  derive::Requests requests, ticked;
  derive::Derivation derivation;

  std::string list() const { return joined_path(folder, derive::kProposalsFile); }
};

// Of several migrations, each takes the flags that concern its schemas. Nothing is written unless all can be derived.
std::deque<Job> derive_all(Session& session, const DeriveArguments& given) {
  const derive::SchemaPairs found = derive::schema_pairs_in(session, given.paths);
  std::ranges::for_each(found.warnings, report::print_diagnostic);
  const bool is_one = found.pairs.size() == 1;
  std::deque<Job> jobs;
  for (const derive::RootSchemas& each : found.pairs)
    jobs.push_back({{session, each.files}, is_one ? given.out : joined_path(given.out, each.name)});

  for (const derive::Request& request : given.requests()) {
    size_t takers = 0;
    for (Job& job : jobs) {
      if (!is_one && !job.deriver.concerns(request)) continue;
      job.requests.push_back(request);
      ++takers;
    }
    if (takers == 0) throw Error(request.where(), "none of the schemas has this");
  }

  for (Job& job : jobs) {
    job.ticked = derive::ticked_proposals(session.files, job.list());
    job.requests.insert(job.requests.end(), job.ticked.begin(), job.ticked.end());
    job.derivation = job.deriver.derive(job.requests);
  }
  return jobs;
}

void write_migration(const Session& session, const Job& job) {
  for (const size_t side : {kOld, kNew}) {
    const Schema& schema = job.derivation.pair->schema(side);
    std::ranges::for_each(
        schema.has_defects_set_aside ? lint::schema_warnings(schema) : schema::import_warnings(schema),
        report::print_diagnostic);
  }
  const derive::DerivedFolder folder = derive::derived_folder(session.files, job.derivation, job.folder);
  std::ranges::for_each(job.derivation.warnings, report::print_diagnostic);
  std::ranges::for_each(folder.warnings, report::print_diagnostic);
  for (const std::string& kept : batch::write_folder(folder, job.folder))
    report::print_diagnostic(kept + ": warning: this is the file that was there; it differed from what derive wrote");
}

// Without the user's documents, on witnesses and samples.
derive::ProposalSearch try_migration(Session& session, Job& job, derive::TrialRunner& runner,
                                     const diff::DocumentWalk& documents) {
  const auto search = [&](const diff::DocumentWalk& walk, derive::Documents origin) {
    return derive::find_proposals(job.deriver, job.requests, job.derivation, runner, walk, origin);
  };
  if (documents) return search(documents, derive::Documents::kOfTheUser);

  // The witnesses only feed the trial, so libxml2 need not confirm them.
  const std::vector<diff::JudgedChange> changes = diff::judge(session, *job.derivation.pair).listed();
  const derive::TrialDocuments made =
      derive::make_trial_documents(runner.old_version(), changes, libxml2_in_child_process());
  print(trial_text(derive::try_migration(runner, changes, made)));
  return search(made.walk(), derive::Documents::kMadeUp);
}

int run_derive(Session& session, const DeriveArguments& given) {
  if (std::ranges::count(given.documents.paths, "-") > 0)
    throw Error("--documents are read several times, and so cannot be standard input");
  const diff::DocumentWalk documents = batch::walk_of(given.documents);
  std::deque<Job> jobs = derive_all(session, given);

  bool has_met_document = !documents;
  for (Job& job : jobs) {
    if (jobs.size() > 1) print(fmt::format("{}== {} ==\n", &job == &jobs[0] ? "" : "\n", report::one_line(job.folder)));
    write_migration(session, job);
    derive::TrialRunner runner(session, job.folder, job.derivation);
    const derive::ProposalSearch search = try_migration(session, job, runner, documents);
    if (!search.proposals.empty() || store::status_of(job.list()))
      store::write_whole(job.list(), derive::proposals_text(job.ticked, search.all_requests()));
    print(documents ? survey_text(search, job.list()) : proposals_text(search, job.list()));
    has_met_document = has_met_document || search.before.own_documents() > 0;
  }

  if (!has_met_document) throw Error("none of the --documents has a root of these schemas");
  print(fmt::format("\nThe migration{} in {}. Next: xsdlift migrate STORE --using {} --dry-run\n",
                    jobs.size() > 1 ? "s are" : " is", report::one_line(given.out),
                    report::one_line(report::shell_word(given.out))));
  return kExitClean;
}

}  // namespace

Command derive_command(Session& session) {
  using enum derive::Request::Kind;
  const auto given = std::make_shared<DeriveArguments>();
  const auto rule = [&](derive::Request::Kind kind, const char* form, const std::string& help) {
    return Option{derive::Request{kind}.flag(), form, &given->rules.at(static_cast<size_t>(kind)),
                  help + "; may be repeated"};
  };
  return {
      "derive",
      "Write a migration folder from two schemas, and try it",
      {"xsdlift derive old.xsd new.xsd --out v2 --documents store",
       "xsdlift derive old.xsd new.xsd --out v2 --rename /order/zip=postcode --drop /order/fax"},
      with_store_options(
          given->documents,
          {{"OLD", "", &given->paths[kOld], "The old XSD file, or a folder or container of them", true},
           {"NEW", "", &given->paths[kNew], "The new version", true},
           {"--out", "DIR", &given->out, "The migration folder to write", true},
           {"--documents", "STORE", &given->documents.paths,
            "Try the migration on these, and propose the rules that they need"},
           rule(kRename, "OLDPATH=NEWNAME", "An element or attribute that has a new name"),
           rule(kMove, "OLDPATH=NEWPATH", "One that has another parent, or changes between element and attribute"),
           rule(kNamespace, "OLD=NEW", "An imported namespace and what it has become"),
           rule(kMap, "OLDPATH=OLD=>NEW", "Replace one value at this place"),
           rule(kCompute, "NEWPATH=XPATH", "Give this element or attribute its text, by XPath 1.0 on the old document"),
           rule(kNumber, "NEWPATH", "Give each member of a list that lacks this attribute the lowest free number"),
           rule(kDrop, "OLDPATH", "Remove what is at this place, and accept that loss"),
           rule(kDropValue, "PATH=VALUE", "Drop an optional attribute where it has this value, which NEW refuses"),
           rule(kForgetDefault, "PATH", "Accept that documents which leave this out no longer mean its old default"),
           rule(kSchemaLocation, "NAMESPACE=ADDRESS", "What xsi:schemaLocation is to give for a new namespace"),
           catalog_option(session)}),
      [&session, given] { return run_derive(session, *given); }};
}

}  // namespace xsdlift::cli
