// Many items on several threads, with the results in the order of the items.
//
// Each thread takes a chunk of items, and processes it. Finished chunks wait for those before them. Only a few may
// wait, and only so many bytes, which keeps memory flat.
#pragma once

#include <condition_variable>
#include <functional>
#include <map>
#include <optional>
#include <thread>

#include "base/session.h"
#include "batch/resources.h"

namespace xsdlift::batch {

template <class Item>
struct ParallelWork {
  using Chunk = std::vector<Item>;

  std::function<std::optional<Item>()> next;
  std::function<size_t(const Item&)> bytes_in;  // That it holds, or will hold once it is processed.
  // Called once on each thread. The worker may cut a chunk short.
  std::function<std::function<void(Chunk&)>()> new_worker;
  // For one item at a time. False stops the run; the items in hand are still delivered.
  std::function<bool(Item&)> deliver;
};

template <class Item>
class ParallelRun {
 public:
  ParallelRun(const Session& session, const Resources& resources, ParallelWork<Item> work)
      : session_(session), resources_(resources), work_(std::move(work)) {}

  // False if it was stopped or cancelled. Throws what one of the functions has thrown.
  bool run() {
    {
      std::vector<std::jthread> threads;
      try {
        for (size_t started = 1; started < resources_.threads(); ++started) threads.emplace_back([this] { work(); });
      } catch (const std::system_error&) {
        // Fewer threads do the same work.
      }
      work();
    }
    if (failure_) std::rethrow_exception(failure_);
    return exhausted_ && !cut_short_;
  }

 private:
  using Chunk = std::vector<Item>;
  static constexpr size_t kChunkBytes = size_t{2} << 20;
  static constexpr size_t kMostWaitingBytes = size_t{32} << 20;

  void work() {
    stop_if_it_fails([&] {
      const std::function<void(Chunk&)> process = work_.new_worker();
      Chunk chunk;
      while (const std::optional<size_t> number = take(chunk)) {
        const size_t taken = chunk.size();
        stop_if_it_fails([&] { process(chunk); });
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

  // The items that came before a failure are still processed.
  std::optional<Item> next_item() {
    try {
      return work_.next();
    } catch (...) {
      failure_ = std::current_exception();
      return std::nullopt;
    }
  }

  std::optional<size_t> take(Chunk& chunk) {
    const size_t threads = resources_.threads();
    std::unique_lock lock(mutex_);
    caught_up_.wait(lock,
                    [&] { return stopping_ || (done_.size() < 4 * threads && waiting_bytes_ < kMostWaitingBytes); });

    // Chunks start small, so that a few large documents still spread over the threads.
    const size_t size = std::min(resources_.chunk_size(), 1 + taken_ / threads);
    size_t bytes = 0;
    while (!stopping_ && !exhausted_ && !session_.is_cancelled && chunk.size() < size && bytes < kChunkBytes) {
      std::optional<Item> item = next_item();
      exhausted_ = !item;
      if (item) bytes += work_.bytes_in(chunk.emplace_back(std::move(*item)));
    }
    return chunk.empty() ? std::nullopt : std::optional(taken_++);
  }

  void deliver(size_t number, Chunk chunk) {
    size_t bytes = 0;
    for (const Item& each : chunk) bytes += work_.bytes_in(each);

    const std::lock_guard lock(mutex_);
    waiting_bytes_ += bytes;
    done_.emplace(number, std::pair(std::move(chunk), bytes));
    while (!done_.empty() && done_.begin()->first == delivered_) {
      std::pair<Chunk, size_t> next = std::move(done_.extract(delivered_++).mapped());
      waiting_bytes_ -= next.second;
      for (Item& each : next.first) {
        if (!work_.deliver(each)) stopping_ = true;
      }
    }
    caught_up_.notify_all();
  }

  const Session& session_;
  const Resources& resources_;
  const ParallelWork<Item> work_;
  std::atomic<bool> cut_short_ = false;

  std::mutex mutex_;  // Guards all below.
  std::condition_variable caught_up_;
  bool exhausted_ = false;
  bool stopping_ = false;
  size_t taken_ = 0;
  size_t delivered_ = 0;
  size_t waiting_bytes_ = 0;
  std::map<size_t, std::pair<Chunk, size_t>> done_;  // With their bytes.
  std::exception_ptr failure_;
};

// A worker that takes one item at a time. It cuts the chunk short if the session is cancelled, and if `process` throws.
template <class Item, class Process>
std::function<void(std::vector<Item>&)> one_at_a_time(const Session& session, Process process) {
  return [&session, process](std::vector<Item>& chunk) {
    for (Item& item : std::exchange(chunk, {})) {
      if (session.is_cancelled) return;
      process(item);
      chunk.push_back(std::move(item));
    }
  };
}

}  // namespace xsdlift::batch
