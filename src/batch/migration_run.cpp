#include "batch/migration_run.h"

#include <fmt/format.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <algorithm>

#include "base/paths.h"
#include "batch/parallel_run.h"
#include "batch/report_file.h"
#include "store/disk.h"

namespace xsdlift::batch {
namespace {

store::StoreOptions store_options(const RunRequest& request, const RunFiles& files, Selection& selection) {
  store::StoreOptions options = request.store.options(selection);
  options.excluded = files.written();
  options.standard_input_path = request.stdin_path;
  options.max_answer_bytes = max_size_from(request.max_size, kMaxFileBytes);
  options.follows_named_links = !request.in_place;
  return options;
}

// A chunk is cut by the size of its documents, before they are read.
size_t bytes_in(const Result& result, bool keeps_bytes) {
  constexpr size_t kIfUnknown = size_t{2} << 20;
  const store::Entry& entry = result.entry;
  if (result.input_size > 0) return result.input.size() + result.outcome.bytes.size();
  if (entry.size || !keeps_bytes) return entry.size.value_or(0);
  const auto status = entry.is_file() ? store::status_of(entry.name.path) : std::nullopt;
  return status ? static_cast<size_t>(status->st_size) : kIfUnknown;
}

}  // namespace

MigrationRun::MigrationRun(const RunRequest& request, const migrate::Migrations& migrations, Console console)
    : request_(request),
      console_(std::move(console)),
      journal_path_(request.journal_path()),
      files_(request.all_files(migrations, journal_path_)),
      store_options_(store_options(request, files_, selection_)),
      store_(store::open_store(store_options_)),
      operator_values_(migrations),
      pipeline_{migrations, operator_values_} {
  const auto has_down = [](const migrate::Migration& each) { return each.down != nullptr; };
  if (request.reverse && !std::ranges::all_of(migrations.all(), has_down))
    throw Error("--reverse needs a way back; give --down or --down-command");

  if (!request.shard.empty()) selection_.set_shard(request.shard);
  request.add_values_to(operator_values_, console_);
  if (!request.worksheet.empty() && request.worksheet != "-") worksheet_.keep_earlier(request.worksheet);
  configure_pipeline();
}

void MigrationRun::configure_pipeline() {
  pipeline_.reverse = request_.reverse;
  pipeline_.allow_loss = request_.allow_loss;
  pipeline_.keep_invalid = request_.keep_invalid;
  pipeline_.describe_changes = !request_.report.empty();
  pipeline_.gives_excerpts = !request_.html.empty();
  pipeline_.gives_account =
      pipeline_.gives_excerpts || request_.dry_run || request_.allow_loss || !request_.write_accept.empty();
  pipeline_.max_bytes = store_options_.max_answer_bytes;

  if (!request_.accept.empty()) pipeline_.use_list({store::read_file(request_.accept), request_.accept});
  if (request_.dry_run && request_.out.empty()) pipeline_.if_repeatable = migrate::IfRepeatable::kWarn;
  if (request_.in_place) pipeline_.if_repeatable = migrate::IfRepeatable::kFail;
}

void MigrationRun::prepare() {
  if (!request_.out.empty()) prepare_output();
  if (request_.in_place) prepare_in_place();
  if (!request_.report.empty()) report_.emplace(request_.report);
  if (request_.changed_list.empty()) return;

  const store::JournalReader* earlier = earlier_ ? &*earlier_ : nullptr;
  changed_.emplace(request_.changed_list, *store_, journal_ ? &journal_->earlier() : earlier);
}

void MigrationRun::prepare_output() {
  if (store::names_archive(request_.out)) {
    // A folder's files may be closed to some users, so only the copy of another archive can be open to all.
    const bool is_public = store_->is_public() && !store_->is_quick_to_list();
    if (!request_.dry_run) archive_.emplace(request_.out, is_public);
    return;
  }
  check_output_folder(*store_, store_options_, request_.out);
  store::OutputFolder& out = out_.emplace(request_.out, files_.all());
  if (!request_.dry_run) out.make(request_.copies_one_folder() ? request_.store.paths[0] : "", store_->is_public());
}

// A dry run holds the locks only for a moment, so as not to keep a real run waiting.
void MigrationRun::prepare_in_place() {
  const auto sharing = selection_.is_shard() ? store::Store::Sharing::kShared : store::Store::Sharing::kAlone;
  std::vector<std::string> warnings =
      request_.dry_run ? store::open_store(store_options_)->lock(sharing) : store_->lock(sharing);

  if (!request_.dry_run) {
    warnings.push_back(journal_.emplace(journal_path_).warning());
  } else if (store::status_of(journal_path_)) {
    const store::JournalFile& opened = unwritten_journal_.emplace(journal_path_, store::JournalFile::Use::kRead);
    earlier_.emplace(opened.file.get(), journal_path_);
    warnings.push_back(opened.warning);
  }

  std::erase(warnings, "");
  std::ranges::for_each(warnings, console_.warn);
}

std::optional<size_t> MigrationRun::count_documents() const {
  return count_entries(pipeline_.migrations.session(), *store_, selection_);
}

bool MigrationRun::run_workers(const std::function<bool(const Result&)>& take) {
  const RunOptions options{.dry_run = request_.dry_run,
                           .in_place = request_.in_place,
                           .journal = journal_ ? &*journal_ : nullptr,
                           .out = out_ ? &*out_ : nullptr,
                           .keep_bytes = request_.prints_documents(),
                           .gives_hashes = report_.has_value(),
                           .keeps_output = archive_.has_value()};
  Resources resources(request_.jobs, journal_ ? store_->waiting_threads() : 0);
  const std::unique_ptr<store::Listing> listing =
      store_->list(journal_ ? store::Store::Tidy::kYes : store::Store::Tidy::kNo);
  migrate::SharedWarnings shared_warnings;

  ParallelWork<Result> work;
  work.next = [&]() -> std::optional<Result> {
    std::optional<store::Entry> entry = selection_.next_of(*listing);
    return entry ? std::optional(Result{std::move(*entry)}) : std::nullopt;
  };
  work.bytes_in = [&](const Result& result) { return bytes_in(result, options.keep_bytes || options.keeps_output); };
  work.new_worker = [&] {
    return [worker = std::make_shared<Worker>(pipeline_, *store_, options, resources)](std::vector<Result>& chunk) {
      worker->process(chunk);
    };
  };
  work.deliver = [&](Result& result) {
    shared_warnings.add_repeats(result.entry.name.location, result.outcome.warnings_if_shared, result.outcome.warnings);
    return take(result);
  };
  return ParallelRun<Result>(pipeline_.migrations.session(), resources, std::move(work)).run();
}

void MigrationRun::migrate(const std::function<void(const Result&)>& show) {
  const auto take = [&](const Result& result) {
    const bool is_finding = result.outcome.is_finding();
    if (archive_ && !is_finding) end_.keep_error_of([&] { add_to_archive(result); });
    if (is_finding || result.entry.kind != store::Entry::Kind::kFolder) {
      end_.keep_error_of([&] { show(result); });
      record(result);
    }
    return end_.errors.empty();
  };
  end_.keep_error_of([&] { end_.is_complete = run_workers(take); });
}

void MigrationRun::record(const Result& result) {
  if (changed_ && result.changed) end_.keep_error_of([&] { changed_->add(result.entry); });
  if (report_) end_.keep_error_of([&] { report_->add(report_line(result)); });

  for (const migrate::MissingValue& question : result.outcome.missing) worksheet_.add(question, result.entry.label);
  account::add_lines(result.outcome.account, end_.account);
  if (result.changed) journal_bytes_ += result.input_size;
}

void MigrationRun::add_to_archive(const Result& result) {
  const bool is_in_memory = result.entry.kind == store::Entry::Kind::kDocument && !result.is_read_in_part;
  if (result.entry.kind == store::Entry::Kind::kSpecial && !result.entry.held) return;
  const std::string* input = is_in_memory ? &result.input : nullptr;
  archive_->add(*store_, result.entry, result.changed ? &result.outcome.bytes : input);
}

RunEnd MigrationRun::finish() {
  if (archive_ && end_.is_complete && end_.errors.empty()) end_.keep_error_of([&] { archive_->finish(); });
  close_outputs();
  end_.keep_error_of([&] {
    warn_at_end();
    if (!out_ || !out_->existed() || !request_.copies_one_folder()) return;
    end_.leftovers = find_leftovers(request_.store.paths[0], request_.out, files_.all());
  });

  if (journal_) end_.journal = journal_path_;
  end_.missing_values = worksheet_.open_count();
  if (selection_.has_list() && !selection_.found_anything()) {
    end_.nothing_found.emplace(Location{request_.store.select}, "the list selects nothing");
  } else if (!selection_.is_shard() || !selection_.found_anything()) {
    end_.nothing_found.emplace("no document was examined: no file is of a kind that the migration knows");
  }
  return std::move(end_);
}

void MigrationRun::close_outputs() {
  if (changed_) end_.keep_error_of([&] { changed_->finish(); });
  if (report_) end_.keep_error_of([&] { report_->finish(); });
  end_.keep_error_of([&] { console_.write(request_.worksheet, worksheet_.bytes_for(request_.worksheet)); });
  const std::string clock = pipeline_.migrations.may_read_clock() ? pipeline_.clock : "";
  end_.keep_error_of([&] { console_.write(request_.write_accept, account::accept_list_text(end_.account, clock)); });

  if (out_) end_.keep_error_of([&] { out_->finish(); });
  if (journal_ && !journal_->has_records() && request_.journal.empty()) {
    journal_->remove();
    journal_.reset();
  }
}

void MigrationRun::warn_at_end() const {
  if (end_.is_complete) std::ranges::for_each(selection_.warnings(), console_.warn);
  if (end_.is_complete && !selection_.is_shard())
    std::ranges::for_each(operator_values_.warnings_about_unused_rows(), console_.warn);
  if (request_.dry_run && request_.in_place) warn_of_full_disk();
}

void MigrationRun::warn_of_full_disk() const {
  std::string folder = folder_of(store::canonical_path(journal_path_));
  while (!store::status_of(folder)) folder = folder_of(folder);

  struct statvfs disk {};
  if (statvfs(folder.c_str(), &disk) != 0 || disk.f_blocks == 0) return;
  const uint64_t room = (geteuid() == 0 ? disk.f_bfree : disk.f_bavail) * disk.f_frsize;
  if (room >= journal_bytes_) return;
  console_.warn(fmt::format("{}: warning: the journal needs {} KB, and its disk has {} KB free", journal_path_,
                            journal_bytes_ >> 10, room >> 10));
}

void RunEnd::keep_error_of(const std::function<void()>& step) {
  try {
    step();
  } catch (const std::bad_alloc&) {
    errors.emplace("out of memory");
  } catch (const std::exception& error) {
    errors.emplace(error.what());
  }
}

}  // namespace xsdlift::batch
