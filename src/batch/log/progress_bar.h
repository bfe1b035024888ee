#pragma once

#include <chrono>
#include <cstddef>

namespace xsdlift::batch {

// One line on standard error, which must be a terminal.
class ProgressBar {
 public:
  explicit ProgressBar(size_t total) : total_(total) {}

  // Draws ten times a second at most.
  void update(size_t done);
  void clear();

 private:
  using Clock = std::chrono::steady_clock;

  size_t total_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point drawn_{};
  bool visible_ = false;
};

}  // namespace xsdlift::batch
