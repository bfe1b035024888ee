// One Java process that runs SaxonServer.java. That file describes what the two sides say.
#pragma once

#include <set>

#include "posix/channel.h"

namespace xsdlift::transform {

class SaxonProcess {
 public:
  // Throws, with the names of the packages, if Java or Saxon is missing.
  SaxonProcess();

  void send(const posix::Strings& strings, posix::Deadline deadline) { channel_->send(strings, deadline); }
  // Throws if the process ends, or has said nothing by the deadline. It cannot be used after that.
  posix::Strings receive(posix::Deadline deadline);

  std::set<std::string> compiled;  // The numbers of the stylesheets that it holds.

 private:
  posix::FileDescriptor log_ = posix::memory_file("");  // Java's standard output and error.
  std::optional<posix::Channel> channel_;
  std::optional<posix::ChildProcess> process_;
};

// For starting, and for compiling a stylesheet.
constexpr uint64_t kSecondsToPrepareSaxon = 120;

}  // namespace xsdlift::transform
