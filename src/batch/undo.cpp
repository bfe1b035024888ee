#include "batch/undo.h"

#include <fcntl.h>

#include <algorithm>
#include <filesystem>
#include <set>
#include <unordered_set>

#include "base/text.h"
#include "batch/interrupt.h"
#include "store/journal.h"
#include "store/safe_files.h"
#include "store/store.h"

namespace xsdlift {
namespace {

constexpr size_t kFilesAtOnce = 64;
constexpr size_t kBytesAtOnce = size_t{8} << 20;

std::string path_of(const std::string& root, const std::string& inside) {
  return Entry{.root = root, .inside = inside}.path();
}

class Undo {
 public:
  void consider(JournalRecord record) {
    const std::string path = path_of(record.root, record.inside);
    // A file that was migrated twice goes back one step at a time.
    if (std::ranges::any_of(pending_, [&](const Replacement& each) { return each.inside == record.inside; })) flush();
    const std::string folder = std::filesystem::path(path).parent_path().string();
    if (tidied_.insert(stable_hash(folder)).second) remove_abandoned_in(folder);
    seen_.insert(stable_hash(path));
    try {
      std::string now = read_file(path);
      result_.left.erase(path);
      if (now == record.before) return;
      if (now.size() != record.after_size || stable_hash(now) != record.after_hash) {
        throw Error({path}, "the file changed since it was migrated, and is not overwritten");
      }
      pending_bytes_ += now.size();
      pending_.push_back({record.root, record.inside, std::move(now), std::move(record.before)});
    } catch (const Error& error) {
      result_.left[path] = error.what();
    }
    if (pending_.size() == kFilesAtOnce || pending_bytes_ > kBytesAtOnce) flush();
  }

  UndoResult finish() {
    flush();
    for (const auto& [path, cause] : result_.left) restored_.erase(stable_hash(path));
    result_.restored = restored_.size();
    result_.untouched = seen_.size() - restored_.size() - result_.left.size();
    return std::move(result_);
  }

 private:
  void flush() {
    replace_files(pending_);
    for (const Replacement& each : pending_) {
      const std::string path = path_of(each.root, each.inside);
      if (each.error.empty()) {
        restored_.insert(stable_hash(path));
      } else {
        result_.left[path] = each.error;
      }
    }
    pending_.clear();
    pending_bytes_ = 0;
  }

  UndoResult result_;
  std::vector<Replacement> pending_;
  size_t pending_bytes_ = 0;
  std::unordered_set<uint64_t> tidied_, seen_, restored_;
};

}  // namespace

UndoResult undo(const std::string& journal_path) {
  const FileDescriptor file(open(journal_path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file) throw system_error(journal_path, "read");
  lock_journal(file.get(), journal_path);
  const JournalReader journal(file.get(), journal_path);
  std::set<std::string> roots;
  for (size_t index = 0; index < journal.size() && roots.size() <= kFilesAtOnce; ++index)
    roots.insert(journal.record(index).root);
  StoreLock lock;
  // Shared, as the shards were. Files named one by one have a root each, and rely on the lock on each file.
  for (const std::string& root : roots.size() <= kFilesAtOnce ? roots : std::set<std::string>{}) lock.take(root, true);
  Undo work;
  size_t left = journal.size();
  while (left > 0 && !interrupted()) work.consider(journal.record(--left));
  UndoResult result = work.finish();
  result.cut_off = journal.is_cut_off();
  result.interrupted = left > 0;
  return result;
}

}  // namespace xsdlift
