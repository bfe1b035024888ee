// What an audit tells people.
#pragma once

#include "batch/audit/audited_pair.h"
#include "batch/log/run_log.h"
#include "batch/run_inputs.h"

namespace xsdlift::batch {

class AuditLog : public RunLog {
 public:
  using RunLog::RunLog;

  void add(const AuditedPair& pair);
  void add_note(const std::string& note) { notes_.push_back(note); }
  bool is_empty() const { return files_ == 0; }
  bool has_findings() const { return !findings_.groups().empty(); }

  // At most twenty lines, however large the stores.
  std::string summary(const RunInputs& inputs) const;
  // For --write-accept: the differences that no migration speaks for.
  std::string accept_list() const;
  void describe(SignOff& page) const;

 private:
  std::string totals() const;
  std::vector<std::string> notes() const;
  std::vector<std::string> lines_about_files() const;

  std::array<size_t, audit::kAuditStatusNames.size()> statuses_{};
  audit::AuditLines lines_;
  Mention without_schema_, left_undone_;
  std::vector<std::string> notes_;
};

}  // namespace xsdlift::batch
