// Connections, to a server or a child process, that threads borrow one at a time.
#pragma once

#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <vector>

namespace xsdlift::posix {

template <class Connection>
class Pool {
 public:
  explicit Pool(std::function<std::unique_ptr<Connection>()> connect, size_t most = SIZE_MAX)
      : connect_(std::move(connect)), most_(most) {}

  // If `work` throws, the connection is closed, so that the next use starts afresh.
  template <class Work>
  auto use(Work work) {
    std::unique_ptr<Connection> connection = take();
    try {
      auto result = work(*connection);
      give_back(std::move(connection));
      return result;
    } catch (...) {
      connection.reset();
      give_back(nullptr);
      throw;
    }
  }

  // What has broken one connection may have broken all.
  void close_idle() {
    const std::lock_guard lock(mutex_);
    idle_.clear();
  }

 private:
  // If the server takes no more connections, the threads share those that it has taken.
  std::unique_ptr<Connection> take() {
    std::unique_lock lock(mutex_);
    while (true) {
      freed_.wait(lock, [&] { return borrowed_ < most_; });
      ++borrowed_;
      if (!idle_.empty()) break;

      lock.unlock();
      try {
        return connect_();
      } catch (...) {
        lock.lock();
        freed_.notify_all();
        if (--borrowed_ + idle_.size() == 0) throw;
        most_ = std::min(most_, borrowed_ + idle_.size());
      }
    }
    std::unique_ptr<Connection> connection = std::move(idle_.back());
    idle_.pop_back();
    return connection;
  }

  void give_back(std::unique_ptr<Connection> connection) {
    const std::lock_guard lock(mutex_);
    --borrowed_;
    freed_.notify_all();
    if (connection) idle_.push_back(std::move(connection));
  }

  std::function<std::unique_ptr<Connection>()> connect_;
  std::mutex mutex_;
  std::condition_variable freed_;
  size_t most_;
  size_t borrowed_ = 0;
  std::vector<std::unique_ptr<Connection>> idle_;
};

}  // namespace xsdlift::posix
