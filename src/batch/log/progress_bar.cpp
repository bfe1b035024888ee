#include "batch/log/progress_bar.h"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <utility>

namespace xsdlift::batch {
namespace {

constexpr size_t kWidestBar = 24;
constexpr size_t kNarrowestBar = 6;

// The last column stays free, since some terminals wrap as soon as it is filled.
size_t usable_columns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col - 1U : 79;
}

}  // namespace

void ProgressBar::update(size_t done) {
  if (Clock::now() - drawn_ < std::chrono::milliseconds(100)) return;
  drawn_ = Clock::now();

  const size_t total = std::max(total_, done);
  const double rate = static_cast<double>(done) / std::chrono::duration<double>(drawn_ - start_).count();
  const auto left = static_cast<long>(static_cast<double>(total - done) / rate);
  const std::string count = fmt::format("{}/{}", done, total);
  const std::string time = fmt::format("  {}:{:02} left", left / 60, left % 60);

  // On a narrow terminal the rate goes first, and then the bar.
  const size_t columns = usable_columns();
  std::string line = fmt::format("{}  {:.0f} files/s{}", count, rate, time);
  if (line.size() + kNarrowestBar + 3 > columns) line = count + time;
  if (line.size() + kNarrowestBar + 3 <= columns) {
    const size_t width = std::min(kWidestBar, columns - line.size() - 3);
    const size_t filled = width * done / total;
    line = fmt::format("[{}{}] {}", std::string(filled, '#'), std::string(width - filled, '.'), line);
  }

  std::fputs(("\r" + line.substr(0, columns) + "\x1b[K").c_str(), stderr);
  visible_ = true;
}

void ProgressBar::clear() {
  if (std::exchange(visible_, false)) std::fputs("\r\x1b[K", stderr);
}

}  // namespace xsdlift::batch
