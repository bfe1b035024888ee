#pragma once

#include <sys/types.h>

#include <string>

namespace xsdlift {

// Runs a script of tests/servers on a free port of 127.0.0.1, and stops it again by its process id.
class TestServer {
 public:
  // Returns once the port answers. Throws, with the server's log, if it never does.
  TestServer(const std::string& name, const std::string& folder);
  TestServer(const TestServer&) = delete;
  ~TestServer();

  std::string port() const { return std::to_string(port_); }

 private:
  void stop();

  int port_;
  int signal_;
  pid_t process_ = 0;
};

}  // namespace xsdlift
