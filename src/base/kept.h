#pragma once

#include <map>
#include <mutex>

namespace xsdlift::inline base {

// Makes each value once, or each time if it is not to be kept. May be shared between threads.
template <class Key, class Value>
class Kept {
 public:
  explicit Kept(bool keeps) : keeps_(keeps) {}

  template <class Make>
  Value get(const Key& key, const Make& make) {
    if (!keeps_) return make();
    {
      const std::lock_guard lock(mutex_);
      if (const auto found = values_.find(key); found != values_.end()) return found->second;
    }
    Value made = make();
    const std::lock_guard lock(mutex_);
    return values_.emplace(key, std::move(made)).first->second;
  }

 private:
  bool keeps_;
  std::mutex mutex_;
  std::map<Key, Value> values_;
};

}  // namespace xsdlift::inline base
