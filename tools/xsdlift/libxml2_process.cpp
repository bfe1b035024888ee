// The two processes exchange lists of strings over a `posix::Channel`.
//
//   the texts of the schema, then their paths   ->   no string, or the file, line and cause of an error
//   a document                                  ->   a line and a message for each fault
//
// The child sets an alarm while it compiles, so it ends in time even if the parent is killed.
#include "libxml2_process.h"

#include <fmt/format.h>
#include <sys/auxv.h>
#include <unistd.h>

#include <csignal>
#include <mutex>

#include "posix/channel.h"
#include "validate/libxml2_validator.h"

namespace xsdlift::cli {
namespace {

using posix::Strings;

// /proc/self/exe still fits when an upgrade has replaced the file. It names the loader if that was run as the command.
const char* path_of_this_program() {
  const bool is_run_directly = getauxval(AT_BASE) != 0;
  if (is_run_directly && access("/proc/self/exe", X_OK) == 0) return "/proc/self/exe";
  return reinterpret_cast<const char*>(getauxval(AT_EXECFN));  // NOLINT(performance-no-int-to-ptr)
}

class Libxml2Process {
 public:
  Libxml2Process(const Schema& schema, unsigned seconds) : Libxml2Process(schema, seconds, posix::Channel::open()) {}

  Strings ask(std::initializer_list<Strings> requests) {
    const std::lock_guard lock(mutex_);
    for (const Strings& each : requests) channel_.send(each);
    if (std::optional<Strings> answer = channel_.receive()) return std::move(*answer);

    process_.wait_until(posix::Deadline::max());
    if (process_.was_killed_by(SIGALRM)) throw validate::too_slow_to_compile(schema_, seconds_);
    throw Error({schema_.file()}, "its process ended without an answer");
  }

 private:
  Libxml2Process(const Schema& schema, unsigned seconds, std::pair<posix::Channel, posix::FileDescriptor> ends)
      : schema_(schema),
        seconds_(seconds),
        channel_(std::move(ends.first)),
        process_({path_of_this_program(), kServeLibxml2Flag, std::to_string(seconds)}, {.input = ends.second.get()}) {}

  const Schema& schema_;
  unsigned seconds_;
  std::mutex mutex_;
  posix::Channel channel_;
  posix::ChildProcess process_;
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
    if (validate::seconds_to_compile(schema) > seconds) throw validate::too_slow_to_compile(schema, seconds);

    const auto child = std::make_shared<Libxml2Process>(schema, seconds);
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
  posix::Channel parent{posix::FileDescriptor(STDIN_FILENO)};
  const std::optional<Strings> texts = parent.receive();
  const std::optional<Strings> paths = parent.receive();
  if (!texts || !paths) throw Error(fmt::format("{} is for xsdlift's own use", kServeLibxml2Flag));

  validate::ForeignValidator validate;
  try {
    end_process_after(seconds);
    validate = validate::compile_with_libxml2({*texts, *paths});
    alarm(0);
  } catch (const Error& error) {
    return parent.send({error.where().file, std::to_string(error.where().line), error.cause()});
  }
  parent.send({});

  while (const std::optional<Strings> request = parent.receive()) {
    Strings answer;
    for (const validate::ForeignFault& fault : validate(request->at(0))) {
      answer.insert(answer.end(), {std::to_string(fault.line), fault.message});
    }
    parent.send(answer);
  }
}

}  // namespace xsdlift::cli
