// Tells when a run cannot go on.
#pragma once

#include <mutex>
#include <optional>

#include "base/error.h"

namespace xsdlift::store {

// It ends the run with exit 2. It is no `Error`, so that nothing takes it for the failure of one document.
class StoreFailure : public std::runtime_error {
 public:
  explicit StoreFailure(const Error& error) : std::runtime_error(error.what()) {}
};

// Counts the failures in a row that are no fault of a document, such as timeouts. May be shared between threads.
class FailureLimit {
 public:
  explicit FailureLimit(size_t most) : most_(most) {}

  // Throws once the limit is reached, so that no other thread waits for the same failure.
  void check() const {
    const std::lock_guard lock(mutex_);
    if (reached_by_) throw StoreFailure(*reached_by_);
  }

  void add_success() {
    const std::lock_guard lock(mutex_);
    count_ = 0;
  }

  void add_failure(const Error& error) {
    std::unique_lock lock(mutex_);
    if (++count_ < most_) return;
    lock.unlock();
    give_up(error);
  }

  [[noreturn]] void give_up(const Error& error) {
    const std::lock_guard lock(mutex_);
    if (!reached_by_) reached_by_ = error;
    throw StoreFailure(*reached_by_);
  }

 private:
  const size_t most_;
  mutable std::mutex mutex_;
  size_t count_ = 0;
  std::optional<Error> reached_by_;
};

}  // namespace xsdlift::store
