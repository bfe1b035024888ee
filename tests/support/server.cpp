#include "support/server.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>

#include "store/disk.h"

namespace xsdlift {
namespace {

sockaddr_in loopback(int port) { return {AF_INET, htons(static_cast<uint16_t>(port)), {htonl(INADDR_LOOPBACK)}}; }

int free_port() {
  const store::FileDescriptor probe(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0));
  sockaddr_in address = loopback(0);
  socklen_t size = sizeof address;
  auto* general = reinterpret_cast<sockaddr*>(&address);
  if (bind(probe.get(), general, size) != 0 || getsockname(probe.get(), general, &size) != 0)
    throw store::system_error("127.0.0.1", "find a port");
  return ntohs(address.sin_port);
}

bool answers(int port) {
  const store::FileDescriptor probe(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0));
  const sockaddr_in address = loopback(port);
  return connect(probe.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0;
}

}  // namespace

TestServer::TestServer(const std::string& name, const std::string& folder)
    : port_(free_port()), signal_(name == "postgresql" ? SIGINT : SIGTERM) {
  std::filesystem::create_directories(folder);
  const std::string script = XSDLIFT_SOURCE "/tests/servers/" + name;
  const std::string number = port();
  const store::FileDescriptor log = store::create_file(folder + ".log");

  process_ = fork();
  if (process_ == 0) {
    prctl(PR_SET_PDEATHSIG, signal_);
    dup2(log.get(), STDOUT_FILENO);
    dup2(log.get(), STDERR_FILENO);
    execl(script.c_str(), script.c_str(), folder.c_str(), number.c_str(), nullptr);
    _exit(127);
  }

  for (int round = 0; round < 1200 && process_ > 0; ++round) {
    if (answers(port_)) return;
    if (waitpid(process_, nullptr, WNOHANG) == process_) process_ = 0;
    usleep(50'000);
  }
  stop();
  throw Error(name + " did not start: " + store::read_file(folder + ".log"));
}

TestServer::~TestServer() { stop(); }

void TestServer::stop() {
  if (process_ <= 0) return;
  kill(process_, signal_);
  waitpid(process_, nullptr, 0);
}

}  // namespace xsdlift
