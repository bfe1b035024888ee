#include "interrupt.h"

#include <atomic>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <initializer_list>

namespace xsdlift::cli {
namespace {

// A signal handler is given no context.
std::atomic<Session*> cancelled_by_signal = nullptr;
std::atomic<int> first_signal = 0;

void note_signal(int signal) {
  int none = 0;
  first_signal.compare_exchange_strong(none, signal);
  cancelled_by_signal.load()->is_cancelled = true;
}

}  // namespace

void catch_interrupts(Session& session) {
  cancelled_by_signal = &session;
  struct sigaction action {};
  action.sa_handler = note_signal;
  action.sa_flags = SA_RESTART;
  sigaction(SIGPIPE, &action, nullptr);

  // The second of these ends the run at once.
  action.sa_flags = static_cast<int>(SA_RESTART | SA_RESETHAND);
  for (const int signal : {SIGINT, SIGTERM}) sigaction(signal, &action, nullptr);
  // nohup asks for hang-ups to be ignored.
  if (std::signal(SIGHUP, SIG_IGN) != SIG_IGN) sigaction(SIGHUP, &action, nullptr);

  std::signal(SIGXFSZ, SIG_IGN);
}

int die_of_interrupt() {
  std::fflush(nullptr);
  std::signal(first_signal, SIG_DFL);
  std::raise(first_signal);

  // The first process of a container cannot signal itself.
  return 128 + first_signal;
}

}  // namespace xsdlift::cli
