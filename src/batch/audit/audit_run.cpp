#include "batch/audit/audit_run.h"

#include "base/text.h"
#include "batch/audit/pair_reader.h"
#include "batch/parallel_run.h"
#include "batch/report_file.h"
#include "store/disk.h"
#include "store/store_name.h"

namespace xsdlift::batch {
namespace {

Pair<std::unique_ptr<schema_set::SchemaSet>> schemas_in_place_of_migration(Session& session, const RunInputs& inputs) {
  inputs.check_streams(0, false);
  if (inputs.store.files_from == "-") throw Error("audit reads --files-from for each store; give a file");

  const migrate::MigrationChoice& choice = inputs.choice;
  if (!choice.folders.empty() || (choice.from.empty() && choice.to.empty())) return {};
  if (choice.from.empty() || choice.to.empty())
    throw Error("give both --from and --to; or add --using builtin, to replace a schema of the built-in migrations");
  return {schema_set::SchemaSet::named_by(session, choice.from), schema_set::SchemaSet::named_by(session, choice.to)};
}

}  // namespace

AuditRun::AuditRun(Session& session, const RunInputs& inputs, Console console)
    : session_(session),
      inputs_(inputs),
      console_(std::move(console)),
      schemas_(schemas_in_place_of_migration(session, inputs)),
      migrations_(session, schemas_[kOld] ? migrate::MigrationChoice{} : inputs.choice) {
  if (schemas_[kOld] && (!inputs.values.empty() || !inputs.assignments.empty()))
    throw Error("--values and --set answer a migration; with --from and --to alone, list the values in --accept");

  pipeline_.gives_excerpts = !inputs.html.empty();
  pipeline_.max_bytes = max_size_from(inputs.max_size, kMaxFileBytes);
  if (!inputs.accept.empty())
    pipeline_.use_list({store::read_file(inputs.accept), inputs.accept, account::AcceptList::Waived::kListed});
  inputs.add_values_to(operator_values_, console_);

  std::vector<std::string> read = schema_files();
  for (const auto* paths : {&inputs.choice.from, &inputs.choice.to})
    read.insert(read.end(), paths->begin(), paths->end());
  open_stores(inputs.files(session, read));
  warn_of_schemas();
}

std::vector<std::string> AuditRun::schema_files() const {
  if (!schemas_[kOld]) return migrations_.files();
  std::vector<std::string> paths;
  for (const auto& schemas : schemas_) std::ranges::copy(schemas->files(), std::back_inserter(paths));
  return paths;
}

void AuditRun::open_stores(const RunFiles& files) {
  const Pair<store::StoreKind> kinds{store::kind_of_store(inputs_.store.paths[kOld]),
                                     store::kind_of_store(inputs_.store.paths[kNew])};
  // Opening an archive reads it to its end.
  if (kinds[kOld] == store::StoreKind::kArchive && kinds[kNew] == store::StoreKind::kArchive)
    return session_.for_both_sides([&](size_t side) { open_store(side, files); });

  // A server goes last, since it may be asked for the documents of the other store.
  const size_t first = kinds[kOld] == store::StoreKind::kXcap ? kNew : kOld;
  open_store(first, files);
  open_store(1 - first, files);
}

void AuditRun::open_store(size_t side, const RunFiles& files) {
  const std::string& path = inputs_.store.paths[side];
  StoreChoice choice = inputs_.store;
  choice.paths = {path};

  AuditedStore& audited = stores_.at(side);
  store::StoreOptions options = choice.options(audited.selection);
  options.excluded = files.written();
  options.max_answer_bytes = pipeline_.max_bytes;

  const store::StoreKind kind = store::kind_of_store(path);
  if (kind == store::StoreKind::kXcap && !options.listed && stores_.at(1 - side).store) {
    options.listed = xcap_names_in(1 - side);
    notes_.emplace_back(
        "A server has no listing, so it was asked only for the documents of the other store. It may have more.");
  }
  audited.is_archive = kind == store::StoreKind::kArchive;
  audited.is_one_file = kind == store::StoreKind::kFiles && !store::is_folder(path);
  audited.store = store::open_store(std::move(options));
}

std::vector<std::string> AuditRun::xcap_names_in(size_t side) const {
  std::vector<std::string> names;
  const std::unique_ptr<store::Listing> listing = stores_.at(side).store->list();
  while (const std::optional<store::Entry> entry = listing->next()) {
    const std::string name = entry->kind == store::Entry::Kind::kFolder ? "" : store::xcap_name_of(*entry);
    if (!name.empty()) names.push_back(percent_encode(name, "/"));
  }
  return names;
}

void AuditRun::warn_of_schemas() {
  for (const auto& schemas : schemas_) {
    if (schemas) std::ranges::for_each(schemas->take_warnings(), console_.warn);
  }
}

std::optional<size_t> AuditRun::count_files() const {
  return count_entries(session_, *stores_[kOld].store, stores_[kOld].selection);
}

bool AuditRun::run(const std::function<void(const AuditedPair&)>& show) {
  std::optional<GrowingFile> report;
  if (!inputs_.report.empty()) report.emplace(inputs_.report);

  Resources resources(inputs_.jobs);
  const audit::Auditor auditor{pipeline_, {schemas_[kOld].get(), schemas_[kNew].get()}};
  const PairReader reader{stores_, auditor, resources, report.has_value()};
  StorePairing pairing(stores_);

  ParallelWork<AuditedPair> work;
  work.next = [&]() -> std::optional<AuditedPair> {
    std::optional<EntryPair> entries = pairing.next();
    return entries ? std::optional(AuditedPair{std::move(*entries)}) : std::nullopt;
  };
  work.bytes_in = [](const AuditedPair& pair) {
    size_t bytes = 0;
    for (const std::optional<store::Entry>& each : pair.entries)
      bytes += each && each->held ? each->size.value_or(0) : 0;
    return bytes;
  };
  work.new_worker = [&] {
    return one_at_a_time<AuditedPair>(session_, [&](AuditedPair& pair) { reader.process(pair); });
  };
  work.deliver = [&](const AuditedPair& pair) {
    show(pair);
    if (report) report->add(report_line(pair));
    return true;
  };
  const bool is_complete = ParallelRun<AuditedPair>(session_, resources, std::move(work)).run();

  if (report) report->finish();
  warn_of_schemas();
  if (is_complete) std::ranges::for_each(stores_[kOld].selection.warnings(), console_.warn);
  return is_complete;
}

}  // namespace xsdlift::batch
