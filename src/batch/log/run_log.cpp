#include "batch/log/run_log.h"

#include "report/terminal.h"

namespace xsdlift::batch {

RunLog::RunLog(std::optional<size_t> total) {
  if (total) bar_.emplace(*total);
}

void RunLog::print(const std::string& line) {
  if (bar_) bar_->clear();
  report::print_diagnostic(line);
}

void RunLog::add_file(const std::vector<Warning>& warnings, const std::set<migrate::GivenValue>& supplied) {
  warning_count_ += warnings.size();
  for (const Warning& warning : warnings) {
    if (!warnings_.add(warning)) print("warning: " + warning.line());
  }
  supplied_.add_document(supplied);
  ++files_;
  if (bar_) bar_->update(files_);
}

void RunLog::finish() {
  if (bar_) bar_->clear();
  for (const report::WarningGroups::Shown& each : warnings_.shown())
    print("warning: " + each.warning.line() + each.tally);
}

void RunLog::fill_in(SignOff& page) const {
  page.findings = findings_.groups();
  page.supplied = supplied_;
  for (const report::WarningGroups::Shown& each : warnings_.shown())
    page.warnings.push_back(each.warning.line() + each.tally);
}

std::string as_lines(const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : lines) text += report::one_line(line) + "\n";
  return text;
}

}  // namespace xsdlift::batch
