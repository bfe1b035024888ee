// A child process, which ends with its owner at the latest.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <optional>
#include <vector>

#include "posix/file_descriptor.h"

namespace xsdlift::posix {

using Strings = std::vector<std::string>;
using Deadline = std::chrono::steady_clock::time_point;

Deadline deadline_after(uint64_t seconds);
// For poll(): 0 once it has passed.
int milliseconds_until(Deadline deadline);

// A file that has no name and lies in memory, open at its start.
FileDescriptor memory_file(std::string_view bytes);

// It has a process group of its own. So Ctrl-C lets it finish the document in hand, and its children end with it.
class ChildProcess {
 public:
  // -1 leaves a stream as it is.
  struct Streams {
    int input = -1;
    int output = -1;
    int errors = -1;
  };

  // The first word is the program, which is looked up in PATH. Throws if it cannot be started.
  ChildProcess(Strings words, const Streams& streams);
  ChildProcess(const ChildProcess&) = delete;
  ~ChildProcess();

  // False if it still runs at the deadline.
  bool wait_until(Deadline deadline);
  // These three are for a process that has ended.
  bool has_succeeded() const { return status_ == 0; }
  bool was_killed_by(int signal) const;
  std::string ending() const;  // "exited with 3"

 private:
  pid_t id_ = 0;
  int status_ = 0;
};

struct Finished {
  std::string output;
  std::string errors;   // Only their end, if they are long.
  std::string failure;  // Empty if it exited with 0.
};

// Stops the process if it needs more time, or writes more, than it may.
Finished run_to_end(const Strings& words, std::string_view input, uint64_t seconds, size_t most_output);

}  // namespace xsdlift::posix
