// HTTP requests to one server, with its credentials, a limit on the rate, and bounded retries.
#pragma once

#include <chrono>

#include "posix/pool.h"
#include "store/store.h"
#include "store/store_name.h"

namespace xsdlift::store {

struct HttpRequest {
  std::string path;                   // Encoded.
  const std::string* body = nullptr;  // With one it is a PUT, and otherwise a GET.
  std::vector<std::string> headers;
  size_t max_answer_bytes = size_t{2} << 30;
};

struct HttpAnswer {
  long status = 0;      // 0 if none came.
  std::string failure;  // Why none came.
  bool is_too_large = false;
  bool is_passing = false;                     // The same request may succeed later.
  std::map<std::string, std::string> headers;  // By their names in lower case.
  std::string body;                            // Without its content coding.

  bool is_success() const { return status / 100 == 2; }
  std::string header(const std::string& name) const { return headers.contains(name) ? headers.at(name) : ""; }
};

// May be shared between threads.
class HttpClient {
 public:
  HttpClient(ServerUrl url, ServerOptions options);
  ~HttpClient();

  // Repeats a request that the server has put off, and a GET that got no answer.
  HttpAnswer send(const HttpRequest& request) const;
  std::string without_secrets(std::string_view message) const;

 private:
  class Handle;

  void wait_for_turn() const;
  void hold_back(std::chrono::seconds pause) const;

  ServerUrl url_;
  ServerOptions options_;
  std::string token_;
  mutable posix::Pool<Handle> handles_;

  mutable std::mutex mutex_;
  mutable std::chrono::steady_clock::time_point next_turn_;
};

}  // namespace xsdlift::store
