// What the logs of `migrate` and `audit` both keep as their results come in.
#pragma once

#include "batch/log/findings.h"
#include "batch/log/progress_bar.h"
#include "batch/signoff/page.h"
#include "report/warning_groups.h"

namespace xsdlift::batch {

class RunLog {
 public:
  // With a total, a progress bar is drawn on standard error.
  explicit RunLog(std::optional<size_t> total);
  // Prints the warnings.
  void finish();

 protected:
  void add_file(const std::vector<Warning>& warnings, const std::set<migrate::GivenValue>& supplied);
  void print(const std::string& line);
  // Adds the findings, the warnings and the operator's values.
  void fill_in(SignOff& page) const;

  size_t files_ = 0;
  size_t warning_count_ = 0;
  report::WarningGroups warnings_;
  Findings findings_;

 private:
  std::optional<ProgressBar> bar_;
  SuppliedValues supplied_;
};

// Each on a line of its own, and safe for a terminal.
std::string as_lines(const std::vector<std::string>& lines);

}  // namespace xsdlift::batch
