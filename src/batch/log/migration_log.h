// What a migration run tells people, as its results come in.
#pragma once

#include <array>

#include "batch/log/run_log.h"
#include "batch/migration_run.h"

namespace xsdlift::batch {

class MigrationLog : public RunLog {
 public:
  using RunLog::RunLog;

  // Prints the result's error, unless many like it have been. Warnings wait for `finish`.
  void add(const Result& result);

  bool has_findings() const { return count(migrate::Status::kFailed) + count(migrate::Status::kNeedsInput) > 0; }
  bool examined_any() const { return count(migrate::Status::kSkipped) < files_; }
  size_t count(migrate::Status status) const { return statuses_.at(static_cast<size_t>(status)); }
  std::string summary(const RunRequest& request, const RunEnd& end) const;
  void describe(SignOff& page, const RunRequest& request, const RunEnd& end) const;

 private:
  void print_finding(const migrate::MigrationResult& outcome);
  std::string totals() const;
  std::vector<std::string> left_behind(const RunRequest& request, const RunEnd& end) const;
  std::vector<std::string> next_steps(const RunRequest& request, const RunEnd& end) const;

  std::array<size_t, 5> statuses_{};
  std::array<size_t, 6> round_trips_{};

  size_t would_lose_ = 0;
  size_t unprinted_ = 0;

  std::set<std::string> missing_fields_;
  Mention doubtful_skips_, obstacles_, stale_copies_;
};

}  // namespace xsdlift::batch
