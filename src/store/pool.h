// Connections that threads borrow one at a time.
#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <vector>

namespace xsdlift {

template <class Connection>
class Pool {
 public:
  explicit Pool(std::function<std::unique_ptr<Connection>()> connect) : connect_(std::move(connect)) {}

  // If `work` throws, the connection is closed, so that the next use starts afresh.
  template <class Work>
  auto use(Work work) {
    std::unique_ptr<Connection> connection = take();
    auto result = work(*connection);

    const std::lock_guard lock(mutex_);
    idle_.push_back(std::move(connection));
    return result;
  }

  // What has broken one connection may have broken all.
  void close_idle() {
    const std::lock_guard lock(mutex_);
    idle_.clear();
  }

 private:
  std::unique_ptr<Connection> take() {
    std::unique_lock lock(mutex_);
    if (idle_.empty()) {
      lock.unlock();
      return connect_();
    }
    std::unique_ptr<Connection> connection = std::move(idle_.back());
    idle_.pop_back();
    return connection;
  }

  std::function<std::unique_ptr<Connection>()> connect_;
  std::mutex mutex_;
  std::vector<std::unique_ptr<Connection>> idle_;
};

}  // namespace xsdlift
