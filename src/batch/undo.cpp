// The records are taken last first, so a document that was migrated twice goes back one step at a time. Each step
// replaces only the very bytes that its record says were written.
#include "batch/undo.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "base/text.h"
#include "store/journal.h"

namespace xsdlift::batch {
namespace {

constexpr size_t kFilesAtOnce = 64;
constexpr size_t kBytesAtOnce = size_t{8} << 20;

class Undo {
 public:
  Undo(store::Store& store, const store::JournalReader& journal, bool dry_run)
      : store_(store), journal_(journal), dry_run_(dry_run) {}

  void undo_record(size_t index) {
    store::JournalRecord record = journal_.record(index);
    const std::string location = record.address.location();
    const auto is_same_document = [&](const store::Replacement& each) { return each.address.location() == location; };
    if (!seen_.insert(stable_hash(location)).second && std::ranges::any_of(pending_, is_same_document)) flush();
    if (!dry_run_) store_.tidy_around(record.address);

    try {
      std::string now = read(record.address);
      // Another record may have failed on the way to these bytes, and then nothing is left to do.
      const bool is_old = now == record.before || stored_as_.contains(pair_hash(record.before, now));
      if (is_old && !not_durable_.contains(location)) result_.left.erase(location);
      if (is_old) return;
      if (!record.is_after(now)) {
        throw Error({location}, "the file changed since it was migrated, and is not overwritten");
      }

      result_.left.erase(location);
      // In a dry run the store does not hold these bytes, but has been asked about the document already.
      if (const auto known = dry_run_records_.find(stable_hash(location)); known != dry_run_records_.end()) {
        known->second = index;
        return;
      }
      pending_bytes_ += now.size() + record.before.size();
      pending_.push_back({record.address, location, std::move(now), std::move(record.before)});
      pending_records_.push_back(index);
    } catch (const Error& error) {
      result_.left.emplace(location, error.what());
    }
    if (pending_.size() == kFilesAtOnce || pending_bytes_ > kBytesAtOnce) flush();
  }

  void flush() {
    std::exception_ptr failure;
    try {
      if (dry_run_) {
        store_.check_writes(pending_);
      } else {
        store_.replace(pending_, nullptr);
      }
    } catch (const store::StoreFailure&) {
      failure = std::current_exception();
    }

    for (size_t at = 0; at < pending_.size(); ++at) note(pending_[at], pending_records_[at]);
    pending_.clear();
    pending_records_.clear();
    pending_bytes_ = 0;
    if (failure) std::rethrow_exception(failure);
  }

  UndoResult finish() {
    for (const auto& [location, cause] : result_.left) restored_.erase(stable_hash(location));
    result_.restored = restored_.size();
    result_.untouched = seen_.size() - restored_.size() - result_.left.size();
    return std::move(result_);
  }

 private:
  std::string read(const store::Address& address) const {
    const auto found = dry_run_records_.find(stable_hash(address.location()));
    return found == dry_run_records_.end() ? store_.read(address) : journal_.record(found->second).before;
  }

  static std::pair<uint64_t, uint64_t> pair_hash(std::string_view given, std::string_view stored) {
    return {stable_hash(given), stable_hash(stored)};
  }

  void note(const store::Replacement& replacement, size_t index) {
    const std::string& location = replacement.path;
    if (replacement.error.empty()) {
      restored_.insert(stable_hash(location));
      if (dry_run_) dry_run_records_[stable_hash(location)] = index;
    } else {
      result_.left[location] = replacement.error;
      if (replacement.replaced) not_durable_.insert(location);
    }

    if (replacement.warning.empty()) return;
    stored_as_.insert(pair_hash(journal_.record(index).before, replacement.after));
    if (!std::exchange(has_warned_, true)) result_.warnings.push_back(location + ": warning: " + replacement.warning);
  }

  store::Store& store_;
  const store::JournalReader& journal_;
  bool dry_run_;
  UndoResult result_;
  std::vector<store::Replacement> pending_;
  std::vector<size_t> pending_records_;
  size_t pending_bytes_ = 0;
  std::set<std::pair<uint64_t, uint64_t>> stored_as_;  // Old bytes, and the same XML as the store has written it.
  std::unordered_set<uint64_t> seen_, restored_;       // Hashes of locations.
  std::set<std::string> not_durable_;                  // Restored, but maybe not durably.
  std::unordered_map<uint64_t, size_t>
      dry_run_records_;  // In a dry run: the record whose old bytes it would hold by now.
  bool has_warned_ = false;
};

}  // namespace

UndoResult undo(const Session& session, const std::string& journal_path, bool dry_run,
                const store::ServerOptions& server) {
  const store::JournalFile opened(journal_path, store::JournalFile::Use::kRead);
  const store::JournalReader journal(opened.file.get(), journal_path);
  const std::unique_ptr<store::Store> store = store::open_store_at(journal.roots(), server);
  // Shared, as the shards were.
  std::vector<std::string> warnings = store->lock(store::Store::Sharing::kShared);
  if (!opened.warning.empty()) warnings.push_back(opened.warning);
  if (journal.is_cut_off())
    warnings.push_back(journal_path + ": warning: the journal is cut off; its whole records are undone");

  Undo work(*store, journal, dry_run);
  size_t left = journal.size();
  std::string failure;
  try {
    while (left > 0 && !session.is_cancelled) work.undo_record(--left);
    work.flush();
  } catch (const store::StoreFailure& error) {
    failure = error.what();
  }

  UndoResult result = work.finish();
  result.failure = failure;
  result.warnings.insert(result.warnings.begin(), warnings.begin(), warnings.end());
  result.interrupted = left > 0;
  return result;
}

}  // namespace xsdlift::batch
