#include "batch/log/migration_log.h"

#include <fmt/format.h>

#include "base/text.h"
#include "report/terminal.h"

namespace xsdlift::batch {
namespace {

// Past these, a finding is printed only if it is of a new kind.
constexpr size_t kFailuresInFull = 200;
constexpr size_t kWaitsInFull = 20;
constexpr size_t kMaxKindsOfFinding = 500;

// The message without what differs between documents: paths, numbers and quoted values.
std::string kind_of_finding(const migrate::MigrationResult& outcome) {
  std::string kind(migrate::name_of(outcome.status));
  for (const migrate::MissingValue& each : outcome.missing) kind += each.field;

  bool in_quotes = false;
  std::string unquoted;
  for (const char c : outcome.error.substr(std::min(outcome.error.find(": "), outcome.error.size()))) {
    if (c == '\'') in_quotes = !in_quotes;
    if (!in_quotes && std::isdigit(static_cast<unsigned char>(c)) == 0) unquoted += c;
  }
  for (const std::string& word : split_words(unquoted)) {
    if (word.find('/') == std::string::npos) kind += word;
  }
  return kind;
}

}  // namespace

MigrationLog::MigrationLog(std::optional<size_t> total) {
  if (total) bar_.emplace(*total);
}

void MigrationLog::print(const std::string& line) {
  if (bar_) bar_->clear();
  report::print_diagnostic(line);
}

void MigrationLog::print_finding(const migrate::MigrationResult& outcome) {
  const bool is_new_kind =
      kinds_of_finding_.size() < kMaxKindsOfFinding && kinds_of_finding_.insert(kind_of_finding(outcome)).second;
  const size_t limit = outcome.status == migrate::Status::kFailed ? kFailuresInFull : kWaitsInFull;
  if (is_new_kind || count(outcome.status) <= limit) {
    print(fmt::format("{}: {}", migrate::name_of(outcome.status), outcome.error));
  } else {
    ++unprinted_;
  }
}

void MigrationLog::add(const Result& result) {
  const migrate::MigrationResult& outcome = result.outcome;
  ++files_;
  ++statuses_.at(static_cast<size_t>(outcome.status));
  ++round_trips_.at(static_cast<size_t>(outcome.round_trip));
  examined_ += outcome.examined ? 1 : 0;
  would_lose_ += outcome.would_lose ? 1 : 0;
  for (const migrate::MissingValue& each : outcome.missing) missing_fields_.insert(each.field);

  if (outcome.status == migrate::Status::kSkipped && !outcome.warnings.empty())
    doubtful_skips_.add(result.entry.name.path);
  if (!result.obstacle.empty()) obstacles_.add(result.obstacle);
  if (!result.stale_copy.empty()) stale_copies_.add(result.stale_copy);

  if (outcome.is_finding()) print_finding(outcome);
  warning_count_ += outcome.warnings.size();
  for (const Warning& warning : outcome.warnings) {
    if (!warnings_.add(warning)) print("warning: " + warning.line());
  }
  if (bar_) bar_->update(files_);
}

void MigrationLog::finish() {
  if (bar_) bar_->clear();
  for (const report::WarningGroups::Shown& each : warnings_.shown())
    print("warning: " + each.warning.line() + each.tally);
}

std::string MigrationLog::totals() const {
  std::vector<std::string> trips;
  for (size_t at = 1; at < round_trips_.size(); ++at) {
    if (round_trips_.at(at) == 0) continue;
    trips.push_back(fmt::format("{} {}", round_trips_.at(at), migrate::name_of(static_cast<migrate::RoundTrip>(at))));
  }

  std::vector<std::string> counts;
  for (size_t at = 0; at < statuses_.size(); ++at) {
    if (at > 0 && statuses_.at(at) == 0) continue;
    counts.push_back(fmt::format("{} {}", statuses_.at(at), migrate::name_of(static_cast<migrate::Status>(at))));
    if (at == 0 && !trips.empty()) counts.back() += " (" + join(trips, ", ") + ")";
  }
  return fmt::format("{}: {}{}.", counted(files_, "file"), join(counts, ", "),
                     warning_count_ > 0 ? "; " + counted(warning_count_, "warning") : "");
}

std::vector<std::string> MigrationLog::left_behind(const RunRequest& request, const RunEnd& end) const {
  const auto example = [](size_t count, const std::string& first) {
    return (count > 1 ? "such as " : "namely ") + first;
  };
  std::vector<std::string> lines;
  if (unprinted_ > 0 || warnings_.hides_any()) {
    lines.push_back(
        fmt::format("{}; {} lists them all.",
                    unprinted_ > 0 ? counted(unprinted_, "message") + " not shown" : "Repeated warnings are shown once",
                    request.report.empty() ? "--report FILE" : request.report));
  }
  if (doubtful_skips_.count > 0) {
    lines.push_back(fmt::format("Left behind with a warning: {}, {}.", counted(doubtful_skips_.count, "skipped file"),
                                example(doubtful_skips_.count, doubtful_skips_.first)));
  }
  if (stale_copies_.count > 0) {
    lines.push_back(fmt::format("Not from this run, since the original now fails or waits: {}, {}.",
                                counted(stale_copies_.count, "file"),
                                example(stale_copies_.count, stale_copies_.first)));
  }
  if (end.leftovers.count > 0) {
    lines.push_back(fmt::format("Not from this run, since the store has no such file: {}, {}.",
                                counted(end.leftovers.count, "file"),
                                example(end.leftovers.count, end.leftovers.example)));
  }
  if (obstacles_.count > 0) {
    lines.push_back(fmt::format("Warning: --in-place would fail on {}, {}.", counted(obstacles_.count, "document"),
                                example(obstacles_.count, obstacles_.first)));
  }
  return lines;
}

std::vector<std::string> MigrationLog::next_steps(const RunRequest& request, const RunEnd& end) const {
  std::vector<std::string> lines;
  if (count(migrate::Status::kNeedsInput) > 0) {
    const std::string how =
        request.worksheet.empty() || request.worksheet == "-"
            ? "write them to a file with --worksheet FILE, fill it in, and run again with --values FILE"
            : fmt::format("fill in {0}, and run again with --values {0}", report::shell_word(request.worksheet));
    lines.push_back(fmt::format("Next: supply {}: {}; or give one for all with --set {}=VALUE.",
                                counted(end.missing_values, "missing value"), how, *missing_fields_.begin()));
  }

  if (count(migrate::Status::kFailed) == 0) return lines;
  const std::string accept =
      request.write_accept.empty()
          ? "; or list the differences with --write-accept FILE, review them, and give --accept FILE"
          : fmt::format("; or review {0}, and give --accept {0}", report::shell_word(request.write_accept));
  lines.push_back(fmt::format("Next: mend what failed, and run again{}.", would_lose_ > 0 ? accept : ""));
  return lines;
}

std::string MigrationLog::summary(const RunRequest& request, const RunEnd& end) const {
  std::vector<std::string> lines = left_behind(request, end);
  lines.insert(lines.begin(), totals());

  if (!end.is_complete) {
    const bool has_own_journal = !end.journal.empty() && request.journal.empty();
    lines.push_back(fmt::format("Interrupted. Every file is whole; run the same command again{} to finish.",
                                has_own_journal ? ", with --journal " + report::shell_word(end.journal) + "," : ""));
  }
  if (request.dry_run) {
    const bool has_destination = request.in_place || !request.out.empty();
    lines.push_back(fmt::format("Dry run: no document was written. To write them, {}.",
                                has_destination ? "leave out --dry-run" : "use --out DIR or --in-place"));
  } else if (!request.out.empty() && end.is_complete) {
    lines.push_back(fmt::format("The result is in {}{}.", request.out,
                                has_findings() ? ", without the documents that failed or wait" : ""));
  }
  if (!end.journal.empty()) lines.push_back("To restore every byte: xsdlift undo " + report::shell_word(end.journal));

  std::string text;
  for (const std::vector<std::string>& part : {lines, next_steps(request, end)}) {
    for (const std::string& line : part) text += report::one_line(line) + "\n";
  }
  return text;
}

}  // namespace xsdlift::batch
