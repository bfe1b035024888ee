// Each thread takes a chunk of the listing, converts its documents, and writes them. Finished chunks wait for those
// before them, so results come in the listing's order. Only a few may wait, and only so many bytes, which keeps memory
// flat.
#include "batch/runner.h"

#include <sys/resource.h>

#include <condition_variable>
#include <thread>

#include "store/disk.h"
#include "store/memory.h"

namespace xsdlift::batch {
namespace {

constexpr size_t kChunkFiles = 64;
constexpr size_t kChunkBytes = size_t{2} << 20;
constexpr size_t kDescriptorsForFile = 4;  // Replacing it holds three until its whole chunk is durable.
constexpr size_t kDescriptorsForThread = 16;
constexpr size_t kMostWaitingBytes = size_t{32} << 20;
// Its stack, the allocator's reserve, and the documents that take no turn.
constexpr size_t kMemoryForThread = size_t{128} << 20;

// Where the limit cannot be read or raised, threads are fewer and chunks are smaller.
size_t raise_descriptor_limit() {
  rlimit limit{};
  getrlimit(RLIMIT_NOFILE, &limit);
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NOFILE, &limit);
  getrlimit(RLIMIT_NOFILE, &limit);
  return limit.rlim_cur;
}

class Runner {
 public:
  Runner(const migrate::Pipeline& pipeline, const store::Store& store, Selection& selection, const RunOptions& options,
         const std::function<bool(const Result&)>& report)
      : pipeline_(pipeline),
        store_(store),
        options_(options),
        report_(report),
        selection_(selection),
        listing_(store.list(options.journal ? store::Store::Tidy::kYes : store::Store::Tidy::kNo)) {
    const size_t descriptors = raise_descriptor_limit();
    threads_ = std::clamp<size_t>(descriptors / kDescriptorsForThread, 1, options.jobs);
    // Under a cap, half is left for one large document.
    if (const size_t memory = store::memory_left_under_cap(); memory != SIZE_MAX) {
      threads_ = std::min(threads_, 1 + memory / 2 / kMemoryForThread);
      large_.memory = memory - (threads_ - 1) * kMemoryForThread / 2;
    }
    chunk_size_ = std::clamp<size_t>(descriptors / kDescriptorsForFile / threads_, 1, kChunkFiles);
  }

  bool run() {
    {
      std::vector<std::jthread> threads;
      try {
        for (size_t started = 1; started < threads_; ++started) threads.emplace_back([this] { work(); });
      } catch (const std::system_error&) {
        // Fewer threads do the same work.
      }
      work();
    }
    if (failure_) std::rethrow_exception(failure_);
    return exhausted_ && !cut_short_;
  }

 private:
  using Chunk = std::vector<Result>;

  void work() {
    stop_if_it_fails([&] {
      Worker worker(pipeline_, store_, options_, large_);
      Chunk chunk;
      while (const std::optional<size_t> number = take(chunk)) {
        const size_t taken = chunk.size();
        stop_if_it_fails([&] { worker.process(chunk); });
        if (chunk.size() < taken) cut_short_ = true;
        deliver(*number, std::exchange(chunk, {}));
      }
    });
  }

  template <class Step>
  void stop_if_it_fails(Step step) {
    try {
      step();
    } catch (...) {
      const std::lock_guard lock(mutex_);
      if (!failure_) failure_ = std::current_exception();
      stopping_ = true;
      caught_up_.notify_all();
    }
  }

  // How many of its bytes a chunk holds, before or after it is processed.
  size_t weight_of(const store::Entry& entry) const {
    if (entry.size || !(options_.keep_bytes || options_.keeps_output)) return entry.size.value_or(0);
    const auto status = entry.is_file() ? store::status_of(entry.name.path) : std::nullopt;
    return status ? static_cast<size_t>(status->st_size) : kChunkBytes;
  }

  static size_t bytes_in(const Chunk& chunk) {
    size_t bytes = 0;
    for (const Result& each : chunk) bytes += each.input.size() + each.outcome.bytes.size();
    return bytes;
  }

  // The documents that were listed before a failure are still migrated.
  std::optional<store::Entry> next_entry() {
    try {
      return listing_->next();
    } catch (...) {
      failure_ = std::current_exception();
      return std::nullopt;
    }
  }

  std::optional<size_t> take(Chunk& chunk) {
    std::unique_lock lock(mutex_);
    caught_up_.wait(lock,
                    [&] { return stopping_ || (done_.size() < 4 * threads_ && waiting_bytes_ < kMostWaitingBytes); });

    // Chunks start small, so that a few large documents still spread over the threads.
    const size_t size = std::min(chunk_size_, 1 + taken_ / threads_);
    size_t bytes = 0;
    while (!stopping_ && !exhausted_ && !pipeline_.is_cancelled() && chunk.size() < size && bytes < kChunkBytes) {
      std::optional<store::Entry> entry = next_entry();
      exhausted_ = !entry;
      if (!entry || !selection_.select(*entry)) continue;

      bytes += weight_of(*entry);
      chunk.push_back({std::move(*entry)});
    }
    return chunk.empty() ? std::nullopt : std::optional(taken_++);
  }

  void deliver(size_t number, Chunk chunk) {
    const std::lock_guard lock(mutex_);
    waiting_bytes_ += bytes_in(chunk);
    done_.emplace(number, std::move(chunk));
    while (!done_.empty() && done_.begin()->first == delivered_) {
      Chunk next = std::move(done_.extract(delivered_++).mapped());
      waiting_bytes_ -= bytes_in(next);
      for (Result& result : next) {
        shared_warnings_.add_repeats(result.entry.name.location, result.outcome.warnings_if_shared,
                                     result.outcome.warnings);
        if (!report_(result)) stopping_ = true;
      }
    }
    caught_up_.notify_all();
  }

  const migrate::Pipeline& pipeline_;
  const store::Store& store_;
  const RunOptions& options_;
  const std::function<bool(const Result&)>& report_;
  size_t threads_ = 1;
  size_t chunk_size_ = 1;
  LargeDocuments large_;
  std::atomic<bool> cut_short_ = false;

  std::mutex mutex_;  // Guards all below.
  std::condition_variable caught_up_;
  Selection& selection_;
  std::unique_ptr<store::Listing> listing_;
  migrate::SharedWarnings shared_warnings_;
  bool exhausted_ = false;
  bool stopping_ = false;
  size_t taken_ = 0;
  size_t delivered_ = 0;
  size_t waiting_bytes_ = 0;
  std::map<size_t, Chunk> done_;
  std::exception_ptr failure_;
};

}  // namespace

bool run_batch(const migrate::Pipeline& pipeline, const store::Store& store, Selection& selection,
               const RunOptions& options, const std::function<bool(const Result&)>& report) {
  return Runner(pipeline, store, selection, options, report).run();
}

size_t count_entries(const Session& session, const store::Store& store, Selection selection) {
  const std::unique_ptr<store::Listing> listing = store.list();
  size_t count = 0;
  for (auto entry = listing->next(); entry && !session.is_cancelled; entry = listing->next()) {
    count += selection.select(*entry) ? 1 : 0;
  }
  return count;
}

}  // namespace xsdlift::batch
