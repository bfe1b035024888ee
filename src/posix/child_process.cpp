#include "posix/child_process.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstring>

#include "base/owned.h"

namespace xsdlift::posix {
namespace {

constexpr size_t kKeptErrorBytes = size_t{16} << 10;

struct Pipe {
  Pipe() {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) throw system_error("a pipe", "make it");
    reader = FileDescriptor(ends[0]);
    writer = FileDescriptor(ends[1]);
  }

  FileDescriptor reader, writer;
};

// At the end of the stream, takes it out of the poll.
void append_ready(pollfd& stream, std::string& bytes) {
  if (stream.fd < 0 || stream.revents == 0) return;
  std::array<char, 16384> buffer{};
  const ssize_t count = read(stream.fd, buffer.data(), buffer.size());
  if (count > 0) bytes.append(buffer.data(), static_cast<size_t>(count));
  if (count == 0 || (count < 0 && errno != EINTR)) stream.fd = -1;
}

}  // namespace

Deadline deadline_after(uint64_t seconds) {
  return std::chrono::steady_clock::now() + std::chrono::seconds(std::min<uint64_t>(seconds, INT32_MAX));
}

int milliseconds_until(Deadline deadline) {
  const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - std::chrono::steady_clock::now());
  return static_cast<int>(std::clamp<int64_t>(left.count(), 0, INT32_MAX));
}

FileDescriptor memory_file(std::string_view bytes) {
  const std::string name = "a file in memory";
  FileDescriptor file(memfd_create("xsdlift", MFD_CLOEXEC));
  if (!file) throw system_error(name, "make it");
  write_all(file.get(), bytes, name);
  lseek(file.get(), 0, SEEK_SET);
  return file;
}

ChildProcess::ChildProcess(Strings words, const Streams& streams) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  const Owned<posix_spawn_file_actions_t, posix_spawn_file_actions_destroy> owner_of_actions(&actions);
  if (streams.input >= 0) posix_spawn_file_actions_adddup2(&actions, streams.input, STDIN_FILENO);
  if (streams.output >= 0) posix_spawn_file_actions_adddup2(&actions, streams.output, STDOUT_FILENO);
  if (streams.errors >= 0) posix_spawn_file_actions_adddup2(&actions, streams.errors, STDERR_FILENO);

  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  const Owned<posix_spawnattr_t, posix_spawnattr_destroy> owner_of_attributes(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);

  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  errno = posix_spawnp(&id_, arguments[0], &actions, &attributes, arguments.data(), environ);
  if (errno != 0) throw system_error(words[0], "start it");
}

ChildProcess::~ChildProcess() {
  if (id_ == 0) return;
  kill(-id_, SIGKILL);
  waitpid(id_, nullptr, 0);
}

// waitpid() has no time limit of its own.
bool ChildProcess::wait_until(Deadline deadline) {
  for (useconds_t pause = 50; id_ != 0; pause = std::min<useconds_t>(2 * pause, 20'000)) {
    const pid_t ended = waitpid(id_, &status_, WNOHANG);
    if (ended < 0) throw system_error("a child process", "wait for it");
    if (ended == id_) break;
    if (milliseconds_until(deadline) == 0) return false;
    usleep(pause);
  }
  id_ = 0;
  return true;
}

bool ChildProcess::was_killed_by(int signal) const { return WIFSIGNALED(status_) && WTERMSIG(status_) == signal; }

std::string ChildProcess::ending() const {
  if (WIFSIGNALED(status_)) return fmt::format("was killed by signal {}", WTERMSIG(status_));
  return fmt::format("exited with {}", WEXITSTATUS(status_));
}

Finished run_to_end(const Strings& words, std::string_view input, uint64_t seconds, size_t most_output) {
  Pipe output;
  Pipe errors;
  ChildProcess child(words, {memory_file(input).get(), output.writer.get(), errors.writer.get()});
  output.writer = FileDescriptor();
  errors.writer = FileDescriptor();

  const Deadline deadline = deadline_after(seconds);
  Finished finished;
  std::array<pollfd, 2> streams{{{output.reader.get(), POLLIN, 0}, {errors.reader.get(), POLLIN, 0}}};
  while ((streams[0].fd >= 0 || streams[1].fd >= 0) && milliseconds_until(deadline) > 0) {
    if (poll(streams.data(), streams.size(), milliseconds_until(deadline)) <= 0) continue;
    append_ready(streams[0], finished.output);
    append_ready(streams[1], finished.errors);
    if (finished.errors.size() > 2 * kKeptErrorBytes) finished.errors.erase(0, kKeptErrorBytes);
    if (finished.output.size() > most_output) return {.failure = fmt::format("wrote more than {} bytes", most_output)};
  }

  if (streams[0].fd >= 0 || !child.wait_until(deadline)) {
    finished.failure = fmt::format("did not end in {} s", seconds);
  } else if (!child.has_succeeded()) {
    finished.failure = child.ending();
  }
  return finished;
}

}  // namespace xsdlift::posix
