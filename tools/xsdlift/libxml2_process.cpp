// The two processes exchange lists of strings over a socket. Each string is sent as its size and its bytes.
//
//   the texts of the schema, then their paths   ->   no string, or the file, line and cause of an error
//   a document                                  ->   a line and a message for each fault
//
// The child sets an alarm while it compiles, so it ends in time even if the parent is killed.
#include "libxml2_process.h"

#include <fmt/format.h>
#include <spawn.h>
#include <sys/auxv.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <mutex>

#include "store/disk.h"
#include "validate/libxml2_validator.h"

namespace xsdlift::cli {
namespace {

using Strings = std::vector<std::string>;

// Four times what libxml2 manages.
constexpr uint64_t kMostNamePairsInASecond = 1'000'000;

// A failure needs no handling here: the other end has gone, and the next `receive_strings` tells that.
void send_strings(int socket, const Strings& strings) {
  std::string bytes;
  const auto add_size = [&](size_t size) { bytes.append(reinterpret_cast<const char*>(&size), sizeof size); };
  add_size(strings.size());
  for (const std::string& each : strings) {
    add_size(each.size());
    bytes += each;
  }
  for (std::string_view rest = bytes; !rest.empty();) {
    const ssize_t sent = send(socket, rest.data(), rest.size(), MSG_NOSIGNAL);
    if (sent < 0 && errno != EINTR) return;
    if (sent > 0) rest.remove_prefix(static_cast<size_t>(sent));
  }
}

bool receive_bytes(int socket, void* bytes, size_t size) {
  for (size_t filled = 0; filled < size;) {
    const ssize_t count = recv(socket, static_cast<char*>(bytes) + filled, size - filled, 0);
    if (count == 0 || (count < 0 && errno != EINTR)) return false;
    if (count > 0) filled += static_cast<size_t>(count);
  }
  return true;
}

// None if the other end has gone.
std::optional<Strings> receive_strings(int socket) {
  size_t size = 0;
  if (!receive_bytes(socket, &size, sizeof size)) return std::nullopt;
  Strings strings(size);
  for (std::string& each : strings) {
    if (!receive_bytes(socket, &size, sizeof size)) return std::nullopt;
    each.resize(size);
    if (!receive_bytes(socket, each.data(), size)) return std::nullopt;
  }
  return strings;
}

// libxml2 compares the names of a content model pair by pair, with substitution groups spelt out.
uint64_t pairs_of_names(const Schema& schema) {
  uint64_t pairs = 0;
  for (const Type& type : schema.all_types) {
    uint64_t names = 0;
    for (const Particle* leaf : type.particle.leaves()) names += leaf->substitution_group().size();
    pairs += names * names;
  }
  return pairs;
}

Error too_slow(const Schema& schema, unsigned seconds) {
  return {{schema.file()}, fmt::format("it needs more than {} s; --wait-for-libxml2 gives it more", seconds)};
}

// /proc/self/exe still fits when an upgrade has replaced the file. It names the loader if that was run as the command.
const char* path_of_this_program() {
  const bool is_run_directly = getauxval(AT_BASE) != 0;
  if (is_run_directly && access("/proc/self/exe", X_OK) == 0) return "/proc/self/exe";
  return reinterpret_cast<const char*>(getauxval(AT_EXECFN));  // NOLINT(performance-no-int-to-ptr)
}

class ChildProcess {
 public:
  ChildProcess(const Schema& schema, unsigned seconds) : schema_(schema), seconds_(seconds) {
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) throw cannot_start();
    socket_ = store::FileDescriptor(ends[0]);
    const store::FileDescriptor childs_end(ends[1]);

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    const Owned<posix_spawn_file_actions_t, posix_spawn_file_actions_destroy> owner(&actions);
    posix_spawn_file_actions_adddup2(&actions, childs_end.get(), STDIN_FILENO);

    Strings words{"xsdlift", kServeLibxml2Flag, std::to_string(seconds)};
    const std::array<char*, 4> arguments{words[0].data(), words[1].data(), words[2].data(), nullptr};
    errno = posix_spawn(&id_, path_of_this_program(), &actions, nullptr, arguments.data(), environ);
    if (errno != 0) throw cannot_start();
  }
  ChildProcess(const ChildProcess&) = delete;
  ~ChildProcess() {
    if (id_ != 0) kill(id_, SIGKILL);
    reap();
  }

  Strings ask(std::initializer_list<Strings> requests) {
    const std::lock_guard lock(mutex_);
    for (const Strings& each : requests) send_strings(socket_.get(), each);
    if (std::optional<Strings> answer = receive_strings(socket_.get())) return std::move(*answer);

    reap();
    if (WIFSIGNALED(status_) && WTERMSIG(status_) == SIGALRM) throw too_slow(schema_, seconds_);
    throw Error({schema_.file()}, "its process ended without an answer");
  }

 private:
  Error cannot_start() const { return store::system_error(schema_.file(), "start a process for it"); }

  void reap() {
    if (id_ != 0) waitpid(std::exchange(id_, 0), &status_, 0);
  }

  const Schema& schema_;
  unsigned seconds_;
  std::mutex mutex_;
  store::FileDescriptor socket_;
  pid_t id_ = 0;
  int status_ = 0;
};

// A parent may have left the signal ignored or blocked.
void end_process_after(unsigned seconds) {
  std::signal(SIGALRM, SIG_DFL);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  alarm(seconds);
}

}  // namespace

validate::SecondOpinion libxml2_in_child_process(unsigned seconds) {
  return [seconds](const Schema& schema) -> validate::ForeignValidator {
    if (pairs_of_names(schema) / kMostNamePairsInASecond > seconds) throw too_slow(schema, seconds);

    const auto child = std::make_shared<ChildProcess>(schema, seconds);
    const validate::Libxml2Schema copy = validate::Libxml2Schema::of(*schema.files);
    const Strings error = child->ask({copy.texts, copy.paths});
    if (!error.empty()) throw Error({error[0], std::stoi(error[1])}, error[2]);

    return [child](const std::string& document) {
      const Strings answer = child->ask({{document}});
      std::vector<validate::ForeignFault> faults;
      for (size_t at = 0; at < answer.size(); at += 2) faults.push_back({std::stoi(answer[at]), answer[at + 1]});
      return faults;
    };
  };
}

void serve_libxml2(unsigned seconds) {
  const std::optional<Strings> texts = receive_strings(STDIN_FILENO);
  const std::optional<Strings> paths = receive_strings(STDIN_FILENO);
  if (!texts || !paths) throw Error(fmt::format("{} is for xsdlift's own use", kServeLibxml2Flag));

  validate::ForeignValidator validate;
  try {
    end_process_after(seconds);
    validate = validate::compile_with_libxml2({*texts, *paths});
    alarm(0);
  } catch (const Error& error) {
    return send_strings(STDIN_FILENO, {error.where().file, std::to_string(error.where().line), error.cause()});
  }
  send_strings(STDIN_FILENO, {});

  while (const std::optional<Strings> request = receive_strings(STDIN_FILENO)) {
    Strings answer;
    for (const validate::ForeignFault& fault : validate(request->at(0))) {
      answer.insert(answer.end(), {std::to_string(fault.line), fault.message});
    }
    send_strings(STDIN_FILENO, answer);
  }
}

}  // namespace xsdlift::cli
