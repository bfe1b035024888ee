// Lists of strings between two processes. A list is sent as its length and its strings, and a string as its size and
// its bytes. Each number has eight bytes, the highest first.
#pragma once

#include "posix/child_process.h"

namespace xsdlift::posix {

class Channel {
 public:
  explicit Channel(FileDescriptor socket) : socket_(std::move(socket)) {}
  // One end, and the socket for the other.
  static std::pair<Channel, FileDescriptor> open();

  // A failure needs no handling here: the next `receive` tells of it.
  void send(const Strings& strings, Deadline deadline = Deadline::max());
  // None if the other end has gone, or the deadline has passed.
  std::optional<Strings> receive(Deadline deadline = Deadline::max());

  // The same for a program that has a protocol of its own. A line comes without its end.
  void send_bytes(std::string_view bytes, Deadline deadline = Deadline::max());
  std::optional<std::string> receive_bytes(size_t size, Deadline deadline = Deadline::max());
  std::optional<std::string> receive_line();

 private:
  bool wait_for(short event, Deadline deadline) const;
  std::optional<uint64_t> receive_number(Deadline deadline);

  FileDescriptor socket_;
  std::string received_;
  size_t taken_ = 0;  // Of `received_`.
};

}  // namespace xsdlift::posix
