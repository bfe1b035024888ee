#include "batch/worker.h"

#include <array>

#include "base/text.h"
#include "batch/document_source.h"
#include "batch/interrupt.h"
#include "batch/loose_rows.h"
#include "migrate/recognition.h"
#include "xml/tree_parser.h"

namespace xsdlift {
namespace {

using Kind = Entry::Kind;

constexpr size_t kLargeDocument = size_t{2} << 20;
constexpr size_t kMaxBytesForSharedNames = size_t{32} << 10;
constexpr size_t kMaxQueuedBytes = size_t{8} << 20;
constexpr size_t kBytesToRecognise = 4096;

void fail(Result& result, const std::string& error) {
  result.outcome = Outcome::failure(error);
  result.changed = false;
}

}  // namespace

Worker::Worker(const Pipeline& pipeline, const Store& store, const RunOptions& options, std::mutex& large)
    : pipeline_(pipeline), store_(store), options_(options), large_(large) {
  if (options.out && !options.dry_run) output_.emplace(*options.out);
}

void Worker::process(std::vector<Result>& chunk) {
  std::optional<SharedNames> names;
  size_t finished = 0;
  for (; finished < chunk.size() && !interrupted(); ++finished) {
    Result& result = chunk[finished];
    if (!names) names.emplace();
    process_safely(result);

    // A large document can fill the table.
    if (result.input_size > kMaxBytesForSharedNames) names.reset();
    if (options_.journal && result.changed) {
      queue(result);
    } else if (!options_.keep_bytes && !options_.keeps_output) {
      result.entry.held.reset();
      std::string().swap(result.input);
      std::string().swap(result.outcome.bytes);
    }
  }

  commit();
  chunk.resize(finished);
}

void Worker::process_safely(Result& result) {
  try {
    process(result);
  } catch (const TooLarge& error) {
    fail(result, std::string(error.what()) + "; --max-size raises it");
  } catch (const Error& error) {
    fail(result, error.what());
  } catch (const std::bad_alloc&) {
    fail(result, result.entry.name.path + ": out of memory");
  }

  const bool may_have_copy = options_.out && options_.out->existed() && result.outcome.is_finding();
  if (may_have_copy) result.stale_copy = options_.out->earlier_copy(result.entry);
}

void Worker::process(Result& result) {
  const Entry& entry = result.entry;
  if (entry.kind == Kind::kFolder) return output_ ? output_->copy_folder(entry) : void();
  if (entry.kind == Kind::kLink || entry.kind == Kind::kSpecial) return pass_over(result);

  const std::unique_ptr<StoredBytes> stored = store_.open(entry);
  const size_t size = stored->expected_size();
  if (size > pipeline_.max_bytes && !options_.keep_bytes && skip_large_file(result, *stored)) return;

  std::unique_lock turn(large_, std::defer_lock);
  if (size > kLargeDocument) turn.lock();
  result.input = read_all(*stored, entry.name.path, pipeline_.max_bytes);
  result.input_size = result.input.size();
  if (entry.name.location.empty()) result.content_id = entry.name.id(result.input);

  // The journal gets a .gz file as it is.
  const bool is_packed = is_packed_document(result.input);
  const std::string unpacked = is_packed ? gunzip(result.input, entry.name.path, pipeline_.max_bytes) : "";
  const std::string& document = is_packed ? unpacked : result.input;
  result.outcome = pipeline_.run(document, entry.name);
  if (!result.outcome.loose_matches.empty()) refuse_ambiguous_rows(pipeline_, store_, entry, document, result.outcome);
  if (is_packed && !result.outcome.bytes.empty()) result.outcome.bytes = gzip(result.outcome.bytes);
  if (result.outcome.is_finding()) return;

  result.changed = result.outcome.status == Status::kMigrated;
  if (options_.out) return copy(result, result.changed ? result.outcome.bytes : result.input, *stored, false);
  if (options_.dry_run && result.changed) foresee_replacing(result);
}

// The limit on size is for documents. Any other file is copied, however large.
bool Worker::skip_large_file(Result& result, StoredBytes& stored) {
  result.input = read_some(stored, kBytesToRecognise);
  auto warnings = is_blank(result.input) || is_packed_document(result.input)
                      ? std::nullopt
                      : reason_to_skip(pipeline_.migrations, result.input, result.entry.name);
  if (!warnings) return false;

  result.outcome.warnings = std::move(*warnings);
  result.is_read_in_part = true;
  if (options_.out) copy(result, result.input, stored, true);
  return true;
}

void Worker::copy(const Result& result, std::string_view bytes, StoredBytes& stored, bool copies_rest) {
  if (output_) return output_->write(result.entry, result.input, bytes, stored, copies_rest);
  options_.out->foresee(result.entry, std::array{std::string_view(result.input), bytes});
}

void Worker::pass_over(Result& result) {
  const bool is_link = result.entry.kind == Kind::kLink;
  result.outcome.warnings.push_back({{result.entry.name.path},
                                     is_link ? "skipped, because it is a symbolic link; migrate its target instead"
                                             : "skipped, because it is not a plain file"});
  if (!is_link || !options_.out) return;
  output_ ? output_->copy_link(result.entry) : options_.out->foresee(result.entry, {});
}

std::string Worker::obstacle_to_replacing(const Entry& entry) const {
  try {
    store_.check_replaceable(entry.address);
    return "";
  } catch (const Error& error) {
    return entry.name.path + ": " + error.cause();
  }
}

void Worker::foresee_replacing(Result& result) const {
  const Entry& entry = result.entry;
  const bool is_stream_or_link =
      entry.is_file() && (entry.address.inside.empty() || entry.address.location() != entry.name.location);
  if (is_stream_or_link && !options_.in_place) return;

  const std::string obstacle = obstacle_to_replacing(entry);
  if (!obstacle.empty() && options_.in_place) return fail(result, obstacle);
  result.obstacle = obstacle;
}

void Worker::queue(Result& result) {
  result.entry.held.reset();
  queued_.push_back(&result);
  queued_bytes_ += result.input.size();
  if (queued_bytes_ > kMaxQueuedBytes) commit();
}

void Worker::commit() {
  const std::vector<Result*> results = std::exchange(queued_, {});
  queued_bytes_ = 0;
  if (results.empty()) return;

  std::vector<Replacement> replacements;
  replacements.reserve(results.size());
  for (Result* each : results) {
    replacements.push_back({each->entry.address, std::move(each->input), std::move(each->outcome.bytes)});
  }

  try {
    options_.journal->append(replacements);
  } catch (const Error& error) {
    for (Result* each : results) {
      fail(*each, each->entry.name.path + ": not replaced, for lack of a journal: " + error.what());
    }
    return;
  }

  store_.replace(replacements);
  for (size_t at = 0; at < results.size(); ++at) note(replacements[at], *results[at]);
}

void Worker::note(const Replacement& replacement, Result& result) const {
  if (!replacement.error.empty()) {
    // The dry run's words say what to do about it.
    const std::string obstacle = replacement.replaced ? "" : obstacle_to_replacing(result.entry);
    fail(result, obstacle.empty() ? replacement.error : obstacle);
  }
  if (!replacement.warning.empty()) result.outcome.warnings.push_back({{result.entry.name.path}, replacement.warning});
  result.changed = replacement.replaced;
}

}  // namespace xsdlift
