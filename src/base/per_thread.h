#pragma once

#include <map>
#include <mutex>
#include <thread>

namespace xsdlift::inline base {

// One value for each thread that asks, made on first use. Unlike `thread_local`, they all end with their owner.
template <class T>
class PerThread {
 public:
  T& for_this_thread() {
    const std::lock_guard lock(mutex_);
    return values_[std::this_thread::get_id()];
  }

 private:
  std::mutex mutex_;
  std::map<std::thread::id, T> values_;
};

}  // namespace xsdlift::inline base
