// What a migration run tells people and scripts, as its results come in.
#pragma once

#include <array>
#include <chrono>

#include "batch/runner.h"

namespace xsdlift {

// One line of --report.
std::string report_line(const Result& result);

// What the summary needs to know in order to say what to do next.
struct RunFacts {
  bool dry_run = false;
  bool complete = true;
  std::string out, journal, worksheet, report;
  size_t open_questions = 0;
};

class MigrationLog {
 public:
  // With a total, a progress bar is drawn on standard error.
  explicit MigrationLog(std::optional<size_t> total) : total_(total) {}

  // Prints the result's errors and warnings, up to a limit.
  void add(const Result& result);
  void clear_progress();
  bool has_findings() const { return count(Status::kFailed) + count(Status::kNeedsInput) > 0; }
  size_t count(Status status) const { return statuses_.at(static_cast<size_t>(status)); }
  std::string summary(const RunFacts& facts) const;

 private:
  using Clock = std::chrono::steady_clock;
  void print(size_t ordinal, size_t limit, const std::string& line);
  void draw_progress();

  std::optional<size_t> total_;
  std::array<size_t, 5> statuses_{};
  std::array<size_t, 5> round_trips_{};
  size_t files_ = 0;
  size_t warnings_ = 0;
  size_t would_lose_ = 0;
  size_t unprinted_ = 0;
  std::set<std::string> missing_fields_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point drawn_{};
  bool bar_visible_ = false;
};

}  // namespace xsdlift
