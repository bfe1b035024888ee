// What a migration run tells people, as its results come in.
#pragma once

#include <array>

#include "batch/log/progress_bar.h"
#include "batch/migration_run.h"
#include "report/warning_groups.h"

namespace xsdlift::batch {

class MigrationLog {
 public:
  // With a total, a progress bar is drawn on standard error.
  explicit MigrationLog(std::optional<size_t> total);

  // Prints the result's error, unless many like it have been. Warnings wait for `finish`.
  void add(const Result& result);
  void finish();

  bool has_findings() const { return count(migrate::Status::kFailed) + count(migrate::Status::kNeedsInput) > 0; }
  bool examined_any() const { return examined_ > 0; }
  size_t count(migrate::Status status) const { return statuses_.at(static_cast<size_t>(status)); }
  std::string summary(const RunRequest& request, const RunEnd& end) const;

 private:
  // Files of which the summary must speak.
  struct Mention {
    size_t count = 0;
    std::string first;

    void add(const std::string& text) {
      if (count++ == 0) first = text;
    }
  };

  void print(const std::string& line);
  void print_finding(const migrate::MigrationResult& outcome);
  std::string totals() const;
  std::vector<std::string> left_behind(const RunRequest& request, const RunEnd& end) const;
  std::vector<std::string> next_steps(const RunRequest& request, const RunEnd& end) const;

  std::optional<ProgressBar> bar_;
  std::array<size_t, 5> statuses_{};
  std::array<size_t, 6> round_trips_{};
  size_t files_ = 0;
  size_t examined_ = 0;
  size_t warning_count_ = 0;
  size_t would_lose_ = 0;
  size_t unprinted_ = 0;
  report::WarningGroups warnings_;
  std::set<std::string> kinds_of_finding_;
  std::set<std::string> missing_fields_;
  Mention doubtful_skips_, obstacles_, stale_copies_;
};

}  // namespace xsdlift::batch
