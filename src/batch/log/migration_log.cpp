#include "batch/log/migration_log.h"

#include <fmt/format.h>

#include "base/text.h"
#include "report/terminal.h"
#include "store/disk.h"

namespace xsdlift::batch {
namespace {

// Past these, a finding is printed only if it is of a new kind.
constexpr size_t kFailuresInFull = 200;
constexpr size_t kWaitsInFull = 20;

std::vector<std::string> way_back(const RunRequest& request, const RunEnd& end) {
  if (request.dry_run)
    return {
        "This was a dry run. No document was written, so there is nothing to undo. A run in place keeps a journal, "
        "from which xsdlift undo restores every byte."};
  if (!request.in_place)
    return {"The store was not changed. To undo the run, do not use its result" +
            (request.out.empty() ? "." : " in " + request.out + ".")};
  if (end.journal.empty()) return {"No document was replaced, so there is nothing to undo."};
  return {"Keep the journal. This command restores every byte, and leaves alone a document that was edited since:",
          "xsdlift undo " + report::shell_word(store::canonical_path(end.journal))};
}

}  // namespace

void MigrationLog::print_finding(const migrate::MigrationResult& outcome) {
  const bool is_new_kind = findings_.add(migrate::name_of(outcome.status), outcome.error).count == 1;
  const size_t limit = outcome.status == migrate::Status::kFailed ? kFailuresInFull : kWaitsInFull;
  if (is_new_kind || count(outcome.status) <= limit) {
    print(fmt::format("{}: {}", migrate::name_of(outcome.status), outcome.error));
  } else {
    ++unprinted_;
  }
}

void MigrationLog::add(const Result& result) {
  const migrate::MigrationResult& outcome = result.outcome;

  ++statuses_.at(static_cast<size_t>(outcome.status));
  ++round_trips_.at(static_cast<size_t>(outcome.round_trip));

  would_lose_ += outcome.would_lose ? 1 : 0;
  for (const migrate::MissingValue& each : outcome.missing) missing_fields_.insert(each.field);

  if (outcome.status == migrate::Status::kSkipped && !outcome.warnings.empty())
    doubtful_skips_.add(result.entry.name.path);
  if (!result.obstacle.empty()) obstacles_.add(result.obstacle);
  if (!result.stale_copy.empty()) stale_copies_.add(result.stale_copy);

  if (outcome.is_finding()) print_finding(outcome);
  add_file(outcome.warnings, outcome.supplied);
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
  std::vector<std::string> lines;
  if (unprinted_ > 0 || warnings_.hides_any()) {
    lines.push_back(
        fmt::format("{}; {} lists them all.",
                    unprinted_ > 0 ? counted(unprinted_, "message") + " not shown" : "Repeated warnings are shown once",
                    request.report.empty() ? "--report FILE" : request.report));
  }
  if (doubtful_skips_.count > 0) {
    lines.push_back(fmt::format("Left behind with a warning: {}.", doubtful_skips_.text("skipped file")));
  }
  if (stale_copies_.count > 0) {
    lines.push_back(
        fmt::format("Not from this run, since the original now fails or waits: {}.", stale_copies_.text("file")));
  }
  if (end.leftovers.count > 0) {
    lines.push_back(
        fmt::format("Not from this run, since the store has no such file: {}.", end.leftovers.text("file")));
  }
  if (obstacles_.count > 0) {
    lines.push_back(fmt::format("Warning: --in-place would fail on {}.", obstacles_.text("document")));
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

  if (!request.html.empty() && request.html != "-") lines.push_back("The page to sign is " + request.html + ".");
  return as_lines(lines) + as_lines(next_steps(request, end));
}

void MigrationLog::describe(SignOff& page, const RunRequest& request, const RunEnd& end) const {
  using enum migrate::Status;
  fill_in(page);
  page.title = request.dry_run ? "Dry run of a migration" : "Migration";
  page.outcome = totals();
  page.obstacles = {end.errors.begin(), end.errors.end()};
  if (!end.is_complete) page.obstacles.emplace_back("The run did not reach the end of the store.");
  if (!examined_any() && end.nothing_found) page.obstacles.emplace_back(end.nothing_found->what());
  page.notes = left_behind(request, end);
  page.way_back = way_back(request, end);

  for (const auto& [status, tone] : {std::pair(kMigrated, Tone::kGood),
                                     {kCurrent, Tone::kPlain},
                                     {kSkipped, Tone::kPlain},
                                     {kNeedsInput, Tone::kDoubtful},
                                     {kFailed, Tone::kBad}})
    page.totals.push_back({std::string(migrate::name_of(status)), count(status), tone});

  page.differences = {{"Differences that only a person can accept", Tone::kDoubtful},
                      {"Differences that lose nothing", Tone::kGood}};
  for (const auto& [line, found] : end.account)
    page.differences[found.approval == account::Approval::kNeeded ? 0 : 1].lines.emplace(line, found);
}

}  // namespace xsdlift::batch
