#include "batch/worker.h"

#include <array>

#include "base/text.h"
#include "batch/document_source.h"
#include "batch/relative_keys.h"
#include "store/sha256.h"
#include "xml/tree_parser.h"

namespace xsdlift::batch {
namespace {

using Kind = store::Entry::Kind;

constexpr size_t kMaxBytesForSharedNames = size_t{32} << 10;
constexpr size_t kMaxQueuedBytes = size_t{8} << 20;

void fail(Result& result, const std::string& error) {
  result.outcome = migrate::MigrationResult::failure(error);
  result.changed = false;
}

// A copy is read by its declaration, so that keeps its name only where the bytes fit it.
void restore_encoding_name(const std::string& name, std::string& bytes) {
  const bool is_wide = lower_case(name).starts_with("u") && lower_case(name) != "us-ascii";
  if (!name.empty() && !is_wide && is_ascii(bytes)) bytes = xml::with_declared_encoding(std::move(bytes), name);
}

void note(const store::Replacement& replacement, Result& result) {
  if (!replacement.error.empty()) {
    fail(result, replacement.error);
    result.changed = replacement.replaced;
  }
  if (!replacement.warning.empty()) result.outcome.warnings.push_back({{result.entry.name.path}, replacement.warning});
}

}  // namespace

Worker::Worker(const migrate::Pipeline& pipeline, const store::Store& store, const RunOptions& options,
               Resources& resources)
    : pipeline_(pipeline), store_(store), options_(options), resources_(resources) {
  if (options.out && !options.dry_run) output_.emplace(*options.out);
}

void Worker::process(std::vector<Result>& chunk) {
  std::optional<xml::SharedNames> names;
  size_t finished = 0;
  try {
    while (finished < chunk.size() && !pipeline_.is_cancelled()) {
      Result& result = chunk[finished];
      if (!names) names.emplace();
      process_safely(result);
      ++finished;

      // A large document can fill the table.
      if (result.input_size > kMaxBytesForSharedNames) names.reset();
      queue(result);
    }
    commit();
  } catch (...) {
    for (Result* each : queued_) fail(*each, each->entry.name.path + ": not replaced, since the run has ended");
    chunk.resize(finished);
    throw;
  }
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

  if (options_.gives_hashes) complete_hashes(result);
  const bool may_have_copy = options_.out && options_.out->existed() && result.outcome.is_finding();
  if (may_have_copy) result.stale_copy = options_.out->earlier_copy(result.entry);
}

// A document that is to be replaced gets its new hash in `commit`. A dry run gives those of the real run.
void Worker::complete_hashes(Result& result) const {
  auto& [before, after] = result.sha256;
  if (before.empty()) before = sha256_of_entry(store_, result.entry);

  const bool is_copied = !options_.in_place && !result.outcome.is_finding();
  const bool stays = options_.in_place && !result.changed;
  if (stays || (is_copied && after.empty())) after = before;
  if (!stays && !is_copied) after.clear();
}

void Worker::process(Result& result) {
  const store::Entry& entry = result.entry;
  if (entry.kind == Kind::kFolder) {
    if (output_) output_->copy_folder(entry);
    return;
  }
  if (entry.kind == Kind::kLink || entry.kind == Kind::kSpecial) return pass_over(result);

  const std::unique_ptr<store::StoredBytes> stored = store_.open(entry);
  const size_t size = stored->expected_size();
  const bool may_be_other_file = entry.name.origin == migrate::DocumentName::Origin::kFile && !options_.keep_bytes;
  if (size > pipeline_.max_bytes && may_be_other_file && skip_large_file(result, *stored)) return;

  std::unique_lock turn = resources_.turn_for(size);
  result.input = read_all(*stored, entry.name.path, pipeline_.max_bytes);
  result.stored_encoding_name = stored->stored_encoding_name();
  result.input_size = result.input.size();
  if (options_.gives_hashes)
    result.sha256[kOld] = store::sha256_of(as_stored(result.input, result.stored_encoding_name));
  if (entry.name.location.empty()) result.content_id = entry.name.id(result.input);

  // The journal gets a .gz file as it is.
  const bool is_packed = is_packed_document(result.input);
  if (!turn) turn = resources_.turn_for(largest_unpacked_size(result.input));
  const std::string unpacked = is_packed ? store::gunzip(result.input, entry.name.path, pipeline_.max_bytes) : "";
  const std::string& document = is_packed ? unpacked : result.input;
  resources_.check_memory_for(document, entry.name.path);
  if (!Resources::is_large(document.size())) turn = {};

  result.outcome = pipeline_.run(document, entry.name);
  if (!result.outcome.relative_key_matches.empty())
    refuse_ambiguous_rows(pipeline_, store_, entry, document, result.outcome);
  if (is_packed && !result.outcome.bytes.empty()) result.outcome.bytes = store::gzip(result.outcome.bytes);
  if (result.outcome.is_finding()) return;

  result.changed = result.outcome.status == migrate::Status::kMigrated;
  if (!options_.in_place) {
    restore_encoding_name(result.stored_encoding_name, result.input);
    restore_encoding_name(result.stored_encoding_name, result.outcome.bytes);
  }
  const bool may_differ = result.changed || !result.stored_encoding_name.empty();
  if (options_.gives_hashes && !options_.in_place && may_differ)
    result.sha256[kNew] = store::sha256_of(result.changed ? result.outcome.bytes : result.input);
  if (options_.out) return copy(result, result.changed ? result.outcome.bytes : result.input, *stored, false);
  if (options_.dry_run && !options_.in_place && result.changed) check_replaceable(result);
}

// The limit on size is for documents. Any other file is copied, however large.
bool Worker::skip_large_file(Result& result, store::StoredBytes& stored) {
  result.input = read_some(stored, kBytesToRecognise);
  auto warnings = warnings_if_other_file(pipeline_.migrations, result.input, result.entry.name);
  if (!warnings) return false;

  result.outcome.warnings = std::move(*warnings);
  result.is_read_in_part = true;
  if (options_.out) copy(result, result.input, stored, true);
  return true;
}

void Worker::copy(const Result& result, std::string_view bytes, store::StoredBytes& stored, bool copies_rest) {
  if (output_) return output_->write(result.entry, result.input, bytes, stored, copies_rest);
  options_.out->check_writable(result.entry, std::array{std::string_view(result.input), bytes});
}

void Worker::pass_over(Result& result) {
  const bool is_link = result.entry.kind == Kind::kLink;
  result.outcome.warnings.push_back({{result.entry.name.path},
                                     is_link ? "skipped, because it is a symbolic link; migrate its target instead"
                                             : "skipped, because it is not a plain file"});
  if (!is_link || !options_.out) return;
  if (output_) return output_->copy_link(result.entry);
  options_.out->check_writable(result.entry, {});
}

// Without --in-place, a dry run takes no lock on a row and runs no trigger.
void Worker::check_replaceable(Result& result) const {
  const store::Entry& entry = result.entry;
  const bool is_stream_or_link =
      entry.is_file() && (entry.address.inside.empty() || entry.address.location() != entry.name.location);
  try {
    if (!is_stream_or_link) store_.check_replaceable(entry.address);
  } catch (const Error& error) {
    result.obstacle = entry.name.path + ": " + error.cause();
  } catch (const store::StoreFailure& failure) {
    result.obstacle = failure.what();
  }
}

void Worker::queue(Result& result) {
  if (options_.in_place && result.changed) {
    result.entry.held.reset();
    queued_.push_back(&result);
    queued_bytes_ += result.input.size();
    if (queued_bytes_ > kMaxQueuedBytes) commit();
  } else if (!options_.keep_bytes && !options_.keeps_output) {
    result.entry.held.reset();
    std::string().swap(result.input);
    std::string().swap(result.outcome.bytes);
  }
}

void Worker::commit() {
  std::vector<store::Replacement> replacements;
  replacements.reserve(queued_.size());
  for (Result* each : queued_) {
    const auto take = [&](std::string& bytes) {
      return as_stored(options_.keep_bytes ? bytes : std::move(bytes), each->stored_encoding_name);
    };
    replacements.push_back({each->entry.address, each->entry.name.path, take(each->input), take(each->outcome.bytes)});
  }

  std::exception_ptr failure;
  try {
    if (options_.dry_run) {
      store_.check_writes(replacements);
    } else {
      store_.replace(replacements, options_.journal);
    }
  } catch (...) {
    failure = std::current_exception();
  }

  for (size_t at = 0; at < queued_.size(); ++at) {
    note(replacements[at], *queued_[at]);
    if (!options_.gives_hashes) continue;
    queued_[at]->sha256[kNew] = replacements[at].error.empty() ? store::sha256_of(replacements[at].after)
                                                               : sha256_of_entry(store_, queued_[at]->entry);
  }
  queued_.clear();
  queued_bytes_ = 0;
  if (failure) std::rethrow_exception(failure);
}

}  // namespace xsdlift::batch
