#include "posix/channel.h"

#include <poll.h>
#include <sys/socket.h>

#include <array>

namespace xsdlift::posix {
namespace {

constexpr size_t kNumberBytes = 8;

void append_number(uint64_t number, std::string& bytes) {
  for (size_t at = kNumberBytes; at-- > 0;) bytes += static_cast<char>(number >> (8 * at));
}

}  // namespace

std::pair<Channel, FileDescriptor> Channel::open() {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) throw system_error("a socket", "make it");
  return {Channel(FileDescriptor(ends[0])), FileDescriptor(ends[1])};
}

bool Channel::wait_for(short event, Deadline deadline) const {
  pollfd socket{socket_.get(), event, 0};
  while (milliseconds_until(deadline) > 0) {
    if (poll(&socket, 1, milliseconds_until(deadline)) > 0) return true;
  }
  return false;
}

void Channel::send(const Strings& strings, Deadline deadline) {
  std::string bytes;
  append_number(strings.size(), bytes);
  for (const std::string_view each : strings) {
    append_number(each.size(), bytes);
    bytes += each;
  }

  send_bytes(bytes, deadline);
}

void Channel::send_bytes(std::string_view bytes, Deadline deadline) {
  for (std::string_view rest = bytes; !rest.empty();) {
    const ssize_t sent = ::send(socket_.get(), rest.data(), rest.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
    if (sent < 0 && (errno != EAGAIN || !wait_for(POLLOUT, deadline))) return;
    if (sent > 0) rest.remove_prefix(static_cast<size_t>(sent));
  }
}

std::optional<std::string> Channel::receive_bytes(size_t size, Deadline deadline) {
  while (received_.size() - taken_ < size) {
    received_.erase(0, std::exchange(taken_, 0));
    std::array<char, 16384> buffer{};
    const ssize_t count = wait_for(POLLIN, deadline) ? recv(socket_.get(), buffer.data(), buffer.size(), 0) : 0;
    if (count <= 0) return std::nullopt;
    received_.append(buffer.data(), static_cast<size_t>(count));
  }
  return received_.substr(std::exchange(taken_, taken_ + size), size);
}

std::optional<std::string> Channel::receive_line() {
  std::string line;
  while (const std::optional<std::string> next = receive_bytes(1)) {
    if (*next == "\n") return line;
    line += *next;
  }
  return std::nullopt;
}

std::optional<uint64_t> Channel::receive_number(Deadline deadline) {
  const std::optional<std::string> bytes = receive_bytes(kNumberBytes, deadline);
  if (!bytes) return std::nullopt;
  uint64_t number = 0;
  for (const char each : *bytes) number = number << 8 | static_cast<unsigned char>(each);
  return number;
}

std::optional<Strings> Channel::receive(Deadline deadline) {
  const std::optional<uint64_t> count = receive_number(deadline);
  if (!count) return std::nullopt;

  Strings strings;
  while (strings.size() < *count) {
    const std::optional<uint64_t> size = receive_number(deadline);
    std::optional<std::string> bytes = size ? receive_bytes(*size, deadline) : std::nullopt;
    if (!bytes) return std::nullopt;
    strings.push_back(std::move(*bytes));
  }
  return strings;
}

}  // namespace xsdlift::posix
