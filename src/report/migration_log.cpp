#include "report/migration_log.h"

#include <fmt/format.h>

#include "base/text.h"
#include "report/json.h"
#include "report/terminal.h"

namespace xsdlift {

std::string report_line(const Result& result) {
  const Outcome& outcome = result.outcome;
  Json line = versioned_json();
  line["path"] = result.entry.relative;
  line["status"] = name_of(outcome.status);
  line["round_trip"] = outcome.round_trip == RoundTrip::kNone ? Json() : Json(name_of(outcome.round_trip));
  line["changes"] = outcome.changes;
  line["warnings"] = outcome.warnings;
  line["error"] = outcome.error.empty() ? Json() : Json(outcome.error);
  for (const Question& each : outcome.missing) line["missing"].push_back({{"field", each.field}, {"key", each.key}});
  return dump(line, -1);
}

void MigrationLog::print(size_t ordinal, size_t limit, const std::string& line) {
  if (ordinal > limit) {
    ++unprinted_;
    return;
  }
  clear_progress();
  print_diagnostic(line);
}

void MigrationLog::add(const Result& result) {
  const Outcome& outcome = result.outcome;
  ++files_;
  const size_t ordinal = ++statuses_.at(static_cast<size_t>(outcome.status));
  ++round_trips_.at(static_cast<size_t>(outcome.round_trip));
  would_lose_ += outcome.would_lose ? 1 : 0;
  for (const Question& each : outcome.missing) missing_fields_.insert(each.field);
  if (outcome.is_finding())
    print(ordinal, outcome.status == Status::kFailed ? 200 : 20,
          fmt::format("{}: {}", name_of(outcome.status), outcome.error));
  // What was given up is always said.
  const size_t limit = outcome.round_trip == RoundTrip::kLossy ? SIZE_MAX : 50;
  for (const std::string& warning : outcome.warnings) print(++warnings_, limit, "warning: " + warning);
  if (total_ && Clock::now() - drawn_ > std::chrono::milliseconds(100)) draw_progress();
}

void MigrationLog::draw_progress() {
  constexpr size_t kWidth = 24;
  drawn_ = Clock::now();
  const size_t total = std::max(total_.value_or(0), files_);
  const double rate = static_cast<double>(files_) / std::chrono::duration<double>(drawn_ - start_).count();
  const auto left = static_cast<long>(static_cast<double>(total - files_) / rate);
  const size_t filled = kWidth * files_ / total;
  fmt::print(stderr, "\r[{}{}] {}/{}  {:.0f} files/s  {}:{:02} left\x1b[K", std::string(filled, '#'),
             std::string(kWidth - filled, '.'), files_, total, rate, left / 60, left % 60);
  bar_visible_ = true;
}

void MigrationLog::clear_progress() {
  if (std::exchange(bar_visible_, false)) std::fputs("\r\x1b[K", stderr);
}

std::string MigrationLog::summary(const RunFacts& facts) const {
  std::vector<std::string> trips;
  std::vector<std::string> counts;
  for (size_t at = 1; at < round_trips_.size(); ++at) {
    if (round_trips_.at(at) > 0)
      trips.push_back(fmt::format("{} {}", round_trips_.at(at), name_of(static_cast<RoundTrip>(at))));
  }
  for (size_t at = 0; at < statuses_.size(); ++at) {
    if (at > 0 && statuses_.at(at) == 0) continue;
    counts.push_back(fmt::format("{} {}", statuses_.at(at), name_of(static_cast<Status>(at))));
    if (at == 0 && !trips.empty()) counts.back() += " (" + join(trips, ", ") + ")";
  }
  std::vector<std::string> lines{fmt::format("{}: {}{}.", counted(files_, "file"), join(counts, ", "),
                                             warnings_ > 0 ? "; " + counted(warnings_, "warning") : "")};
  if (unprinted_ > 0) {
    lines.push_back(fmt::format("{} not shown; {} them all.", counted(unprinted_, "message"),
                                facts.report.empty() ? "--report FILE lists" : facts.report + " lists"));
  }
  if (!facts.complete) lines.emplace_back("Interrupted. Every file is whole; run the same command again to finish.");
  if (facts.dry_run)
    lines.emplace_back("Dry run: no document was written. To write them, use --out DIR or --in-place.");
  if (!facts.out.empty())
    lines.push_back(fmt::format("The result is in {}{}.", facts.out,
                                has_findings() ? ", without the documents that failed or wait" : ""));
  if (!facts.journal.empty()) lines.push_back("To restore every byte: xsdlift undo " + facts.journal);
  if (count(Status::kNeedsInput) > 0) {
    const std::string how =
        facts.worksheet.empty()
            ? "write them to a file with --worksheet FILE, fill it in, and run again with --values FILE"
            : fmt::format("fill in {0}, and run again with --values {0}", facts.worksheet);
    lines.push_back(fmt::format("Next: supply {}: {}; or give one for all with --set {}=VALUE.",
                                counted(facts.open_questions, "missing value"), how, *missing_fields_.begin()));
  }
  if (count(Status::kFailed) > 0) {
    lines.push_back(fmt::format("Next: mend what failed, and run again{}.",
                                would_lose_ > 0 ? "; or accept the named losses with --allow-loss" : ""));
  }
  std::string text;
  for (const std::string& line : lines) text += one_line(line) + "\n";
  return text;
}

}  // namespace xsdlift
