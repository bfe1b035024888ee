// One run of `audit`. It writes to neither store.
#pragma once

#include "audit/auditor.h"
#include "batch/audit/store_pairing.h"
#include "batch/run_inputs.h"

namespace xsdlift::batch {

class AuditRun {
 public:
  // The store of `inputs` has two paths. Everything that can be refused is refused here.
  AuditRun(Session& session, const RunInputs& inputs, Console console);

  const migrate::Migrations& migrations() const { return migrations_; }
  // The schemas and stylesheets that have been read.
  std::vector<std::string> schema_files() const;
  std::optional<size_t> count_files() const;
  // What the result cannot show.
  const std::vector<std::string>& notes() const { return notes_; }
  // Calls `show` for one pair at a time. False if it was cancelled.
  bool run(const std::function<void(const AuditedPair&)>& show);

 private:
  void open_stores(const RunFiles& files);
  void open_store(size_t side, const RunFiles& files);
  std::vector<std::string> xcap_names_in(size_t side) const;
  void warn_of_schemas();

  const Session& session_;
  const RunInputs& inputs_;
  const Console console_;
  Pair<std::unique_ptr<schema_set::SchemaSet>> schemas_;  // For --from and --to without --using.
  const migrate::Migrations migrations_;
  migrate::OperatorValues operator_values_{migrations_};
  migrate::Pipeline pipeline_{migrations_, operator_values_};
  Pair<AuditedStore> stores_;
  std::vector<std::string> notes_;
};

}  // namespace xsdlift::batch
