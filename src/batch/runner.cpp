#include "batch/runner.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <condition_variable>
#include <filesystem>
#include <thread>

#include "base/text.h"
#include "batch/interrupt.h"
#include "store/safe_files.h"

namespace xsdlift {
namespace {

using Kind = Entry::Kind;

constexpr size_t kChunkFiles = 64;
constexpr size_t kChunkBytes = size_t{8} << 20;
// Documents above this size take turns, so that memory does not grow with --jobs.
constexpr size_t kLargeDocument = size_t{2} << 20;

bool is_wanted(const Store& store, const Entry& entry, Selection* selection) {
  if (entry.kind == Kind::kTemporary) return false;
  return (!selection || selection->selects(entry.relative) || entry.kind == Kind::kUnreadable) && store.in_shard(entry);
}

// Replacing a file holds three descriptors until its whole chunk is durable.
size_t chunk_size(unsigned jobs) {
  rlimit limit{};
  getrlimit(RLIMIT_NOFILE, &limit);
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NOFILE, &limit);
  getrlimit(RLIMIT_NOFILE, &limit);
  return std::clamp<size_t>(limit.rlim_cur / 4 / jobs, 1, kChunkFiles);
}

class Runner {
 public:
  Runner(const Pipeline& pipeline, const StoreOptions& store, const RunOptions& options,
         const std::function<void(const Result&)>& report)
      : pipeline_(pipeline), options_(options), report_(report), store_(store), chunk_size_(chunk_size(options.jobs)) {}

  bool run() {
    {
      std::vector<std::jthread> workers;
      try {
        for (unsigned job = 1; job < options_.jobs; ++job) workers.emplace_back([this] { work(); });
      } catch (const std::system_error&) {
        // Fewer threads do the same work.
      }
      work();
    }
    if (failure_) std::rethrow_exception(failure_);
    return exhausted_ && !abandoned_;
  }

 private:
  using Chunk = std::vector<Result>;

  void work() {
    try {
      Chunk chunk;
      for (auto number = take(chunk); number; number = take(chunk)) {
        process(chunk);
        deliver(*number, std::move(chunk));
      }
    } catch (...) {
      const std::lock_guard lock(mutex_);
      failure_ = std::current_exception();
      caught_up_.notify_all();
    }
  }

  std::optional<size_t> take(Chunk& chunk) {
    chunk = {};
    std::unique_lock lock(mutex_);
    caught_up_.wait(lock, [&] { return failure_ || done_.size() < size_t{4} * options_.jobs; });
    // Chunks start small, so that a few large documents still spread over the threads.
    const size_t size = std::min(chunk_size_, 1 + taken_ / options_.jobs);
    while (!failure_ && !exhausted_ && !interrupted() && chunk.size() < size) {
      std::optional<Entry> entry = store_.next();
      exhausted_ = !entry;
      if (entry && options_.journal) tidy(*entry);
      if (entry && is_wanted(store_, *entry, options_.selection)) chunk.push_back({std::move(*entry)});
    }
    return chunk.empty() ? std::nullopt : std::optional(taken_++);
  }

  // Removes what a killed run left behind.
  void tidy(const Entry& entry) {
    if (entry.kind == Kind::kTemporary) remove_if_abandoned(entry.path());
    if (!entry.named || entry.kind != Kind::kFile) return;
    const std::string folder = std::filesystem::path(entry.path()).parent_path().string();
    if (tidied_.insert(stable_hash(folder)).second) remove_abandoned_in(folder);
  }

  void deliver(size_t number, Chunk chunk) {
    const std::lock_guard lock(mutex_);
    done_.emplace(number, std::move(chunk));
    for (; !done_.empty() && done_.begin()->first == delivered_; ++delivered_) {
      for (const Result& result : done_.begin()->second) report_(result);
      done_.erase(done_.begin());
    }
    caught_up_.notify_all();
  }

  void process(Chunk& chunk) {
    std::vector<Result*> changed;
    size_t changed_bytes = 0;
    size_t finished = 0;
    OutputFolder output(options_.out);
    std::optional<SharedNames> names;
    for (; finished < chunk.size() && !interrupted(); ++finished) {
      Result& result = chunk[finished];
      if (!names) names.emplace();
      try {
        process(result, output);
      } catch (const Error& error) {
        result.outcome = Outcome::failure(error.what());
      } catch (const std::bad_alloc&) {
        result.outcome = Outcome::failure(result.entry.path() + ": out of memory");
      }
      // A large document can fill the table.
      if (result.input.size() > kLargeDocument / kChunkFiles) names.reset();
      if (options_.journal && result.outcome.status == Status::kMigrated) {
        changed.push_back(&result);
        changed_bytes += result.input.size();
        if (changed_bytes <= kChunkBytes) continue;
        commit(std::exchange(changed, {}));
        changed_bytes = 0;
      } else if (!options_.keep_bytes) {
        std::string().swap(result.input);
        std::string().swap(result.outcome.bytes);
      }
    }
    commit(changed);
    if (finished < chunk.size()) abandoned_ = true;
    chunk.resize(finished);
  }

  void process(Result& result, OutputFolder& output) {
    const Entry& entry = result.entry;
    const std::string path = entry.path();
    if (entry.kind == Kind::kUnreadable) throw Error(entry.error);
    const bool follows = entry.named && !options_.journal;
    if (entry.kind == Kind::kLink && !follows) return pass_link(result);
    if (entry.kind == Kind::kSpecial && !follows)
      return result.outcome.warnings.push_back(path + ": skipped, because it is not a plain file");
    const FileDescriptor file(entry.kind == Kind::kStandardInput ? dup(STDIN_FILENO)
                                                                 : open(path.c_str(), O_RDONLY | O_CLOEXEC));
    struct stat status {};
    if (!file || fstat(file.get(), &status) != 0) throw system_error(path, "read");
    const auto size = static_cast<size_t>(status.st_size);
    if (size > kMaxFileBytes && !options_.keep_bytes && !begins_like_xml(file.get(), path)) {
      if (!options_.out.empty()) copy_below(options_.out, entry.relative, path);
      return;
    }
    std::unique_lock turn(large_, std::defer_lock);
    if (size > kLargeDocument) turn.lock();
    result.input = read_all(file.get(), path, S_ISREG(status.st_mode) ? size : 0);
    result.outcome = pipeline_.run(result.input, path, entry.relative);
    if (options_.out.empty() || result.outcome.is_finding()) return;
    const bool migrated = result.outcome.status == Status::kMigrated;
    output.write(entry.kind == Kind::kStandardInput ? "stdin.xml" : entry.relative,
                 migrated ? result.outcome.bytes : result.input,
                 S_ISREG(status.st_mode) ? (status.st_mode & 0777) | S_IWUSR : 0666);
  }

  static bool begins_like_xml(int descriptor, const std::string& path) {
    std::string start(4096, ' ');
    return pread(descriptor, start.data(), start.size(), 0) < 0 || is_blank(start) || is_meant_as_xml(start, path);
  }

  void pass_link(Result& result) const {
    const std::string path = result.entry.path();
    result.outcome.warnings.push_back(path + ": skipped, because it is a symbolic link; migrate its target instead");
    if (options_.out.empty()) return;
    const FolderAndName copy = open_parent(options_.out, result.entry.relative, true);
    std::error_code failed;
    const std::filesystem::path target = std::filesystem::read_symlink(path, failed);
    unlinkat(copy.folder.get(), copy.name.c_str(), 0);
    if (failed || symlinkat(target.c_str(), copy.folder.get(), copy.name.c_str()) != 0)
      throw system_error(copy.path, "copy the link");
  }

  void commit(const std::vector<Result*>& changed) const {
    if (changed.empty()) return;
    std::vector<Replacement> replacements;
    for (size_t at = 0; at < changed.size(); ++at) {
      Result& result = *changed[at];
      const bool same_root = at > 0 && result.entry.root == changed[at - 1]->entry.root;
      replacements.push_back({same_root ? replacements.back().root : canonical_path(result.entry.root),
                              result.entry.inside, std::move(result.input), std::move(result.outcome.bytes)});
    }
    try {
      options_.journal->append(replacements);
    } catch (const Error& error) {
      for (size_t at = 0; at < changed.size(); ++at)
        replacements[at].error = changed[at]->entry.path() + ": not replaced, for lack of a journal: " + error.what();
    }
    replace_files(replacements);
    for (size_t at = 0; at < changed.size(); ++at) {
      if (!replacements[at].error.empty()) changed[at]->outcome = Outcome::failure(replacements[at].error);
    }
  }

  const Pipeline& pipeline_;
  const RunOptions& options_;
  const std::function<void(const Result&)>& report_;
  std::mutex large_;
  std::atomic<bool> abandoned_ = false;

  std::mutex mutex_;  // Guards all below.
  std::condition_variable caught_up_;
  Store store_;
  size_t chunk_size_;
  bool exhausted_ = false;
  size_t taken_ = 0;
  size_t delivered_ = 0;
  std::map<size_t, Chunk> done_;
  std::unordered_set<uint64_t> tidied_;
  std::exception_ptr failure_;
};

}  // namespace

bool run_batch(const Pipeline& pipeline, const StoreOptions& store, const RunOptions& options,
               const std::function<void(const Result&)>& report) {
  return Runner(pipeline, store, options, report).run();
}

size_t count_entries(const StoreOptions& store, Selection* selection) {
  Store walk(store);
  size_t count = 0;
  for (auto entry = walk.next(); entry && !interrupted(); entry = walk.next())
    count += is_wanted(walk, *entry, selection) ? 1 : 0;
  return count;
}

void check_output_folder(const StoreOptions& store, const std::string& out) {
  const std::string folder = canonical_path(out);
  bool holds_input = false;
  for (const std::string& path : store.paths) {
    if (is_folder(path) && lies_within(folder, canonical_path(path))) {
      throw Error({out},
                  fmt::format("--out lies inside the input {}; choose a folder outside it, or use --in-place", path));
    }
    holds_input = holds_input || lies_within(canonical_path(path), folder);
  }
  if (store.paths.size() == 1 && !holds_input && !store.listed) return;
  Store walk(store);
  std::unordered_set<uint64_t> outputs;
  for (auto entry = walk.next(); entry; entry = walk.next()) {
    if (!outputs.insert(stable_hash(entry->relative)).second) {
      throw Error({entry->path()},
                  fmt::format("another input has the same output path, {}/{}; migrate the two in separate runs", out,
                              entry->relative));
    }
    if (!holds_input && !store.listed) continue;
    const std::string target = folder + "/" + entry->relative;
    const auto covers = [&](const std::string& path) { return lies_within(target, canonical_path(path)); };
    if (entry->named ? covers(entry->path()) : std::ranges::any_of(store.paths, covers)) {
      throw Error({target}, "--out would overwrite an input; choose another folder, or use --in-place");
    }
  }
}

}  // namespace xsdlift
