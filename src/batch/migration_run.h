// One run of `migrate`. Everything that can be refused is refused before a document is touched.
#pragma once

#include "batch/changed_list.h"
#include "batch/output_checks.h"
#include "batch/run_request.h"
#include "batch/selection.h"
#include "batch/worker.h"
#include "batch/worksheet/worksheet.h"
#include "store/archive/archive_output.h"

namespace xsdlift::batch {

struct RunEnd {
  bool is_complete = false;
  std::set<std::string> errors;        // Of the store and the outputs, not of single documents.
  std::optional<Error> nothing_found;  // To be raised if no document was examined. None for an empty shard.
  std::string journal;                 // Empty if none was kept.
  size_t missing_values = 0;
  Mention leftovers;
  account::AccountLines account;

  // Once documents are being replaced, a failure of one output must not cost the others.
  void keep_error_of(const std::function<void()>& step);
};

// Call the functions in their order.
class MigrationRun {
 public:
  // Reads the inputs. `request` must have passed its check.
  MigrationRun(const RunRequest& request, const migrate::Migrations& migrations, Console console);

  // Takes the locks, and opens the outputs.
  void prepare();
  // How many results will come. None if the store would have to be read for that.
  std::optional<size_t> count_documents() const;
  // Calls `show` for one result at a time, in the store's order.
  void migrate(const std::function<void(const Result&)>& show);
  RunEnd finish();

 private:
  void configure_pipeline();
  void prepare_output();
  void prepare_in_place();
  bool run_workers(const std::function<bool(const Result&)>& take);
  void record(const Result& result);
  void add_to_archive(const Result& result);
  void close_outputs();
  void warn_at_end() const;
  void warn_of_full_disk() const;

  const RunRequest& request_;
  const Console console_;
  const std::string journal_path_;
  const RunFiles files_;
  Selection selection_;
  const store::StoreOptions store_options_;
  const std::unique_ptr<store::Store> store_;
  migrate::OperatorValues operator_values_;
  migrate::Pipeline pipeline_;

  std::optional<store::OutputFolder> out_;
  std::optional<store::ArchiveOutput> archive_;
  std::optional<store::Journal> journal_;
  std::optional<store::JournalFile> unwritten_journal_;  // In a dry run, with `earlier_`.
  std::optional<store::JournalReader> earlier_;
  std::optional<GrowingFile> report_;
  std::optional<ChangedList> changed_;
  Worksheet worksheet_;
  uint64_t journal_bytes_ = 0;
  RunEnd end_;
};

}  // namespace xsdlift::batch
