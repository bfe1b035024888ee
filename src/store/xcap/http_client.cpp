#include "store/xcap/http_client.h"

#include <curl/curl.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <thread>

#include "base/owned.h"
#include "base/text.h"
#include "store/disk.h"
#include "store/shared_library.h"

namespace xsdlift::store {
namespace {

using std::chrono::seconds;

constexpr int kMostTries = 4;
constexpr seconds kLongestPause{60};

struct Libcurl {
  SharedLibrary library{"libcurl.so.4", "libcurl4"};
  XSDLIFT_FUNCTION(start, curl_global_init);
  XSDLIFT_FUNCTION(init, curl_easy_init);
  XSDLIFT_FUNCTION(set, curl_easy_setopt);
  XSDLIFT_FUNCTION(perform, curl_easy_perform);
  XSDLIFT_FUNCTION(get, curl_easy_getinfo);
  XSDLIFT_FUNCTION(describe, curl_easy_strerror);
  XSDLIFT_FUNCTION(clean_up, curl_easy_cleanup);
  XSDLIFT_FUNCTION(append, curl_slist_append);
  XSDLIFT_FUNCTION(free_list, curl_slist_free_all);
  XSDLIFT_FUNCTION(read_date, curl_getdate);
  CURLcode started = start(CURL_GLOBAL_DEFAULT);
};

const Libcurl& libcurl() {
  static const Libcurl functions;
  return functions;
}

void free_headers(curl_slist* list) { libcurl().free_list(list); }

struct Download {
  HttpAnswer answer;
  size_t max_bytes;
};

// No exception may pass through libcurl.
size_t on_body(char* data, size_t /*one*/, size_t count, void* context) {
  Download& download = *static_cast<Download*>(context);
  download.answer.is_too_large = download.answer.body.size() + count > download.max_bytes;
  try {
    if (!download.answer.is_too_large) download.answer.body.append(data, count);
    return download.answer.is_too_large ? 0 : count;
  } catch (const std::bad_alloc&) {
    return 0;
  }
}

// A challenge to log in has its own status line and headers.
size_t on_header(char* data, size_t /*one*/, size_t count, void* context) {
  HttpAnswer& answer = *static_cast<HttpAnswer*>(context);
  const std::string_view line(data, count);
  if (line.starts_with("HTTP/")) answer = {};

  const size_t colon = line.find(':');
  if (colon != std::string_view::npos) answer.headers[lower_case(line.substr(0, colon))] = trim(line.substr(colon + 1));
  return count;
}

std::string read_token(const std::string& file) {
  const char* variable = std::getenv("XSDLIFT_TOKEN");
  std::string token = !file.empty() ? read_file(file) : variable ? variable : "";
  if (token.starts_with("\xEF\xBB\xBF")) token.erase(0, 3);
  token = collapse(token);
  if (lower_case(token).starts_with("bearer ")) token.erase(0, 7);

  const bool is_one_word = std::ranges::all_of(token, [](char c) { return c > ' ' && c < 0x7F; });
  if (!is_one_word || (token.empty() && !file.empty()))
    throw Error({file.empty() ? "XSDLIFT_TOKEN" : file}, "it must hold one bearer token, and nothing else");
  return token;
}

// What Retry-After says, or else 1, 2 and 4 seconds.
seconds pause_after(const HttpAnswer& answer, int tries) {
  const std::string asked = answer.header("retry-after");
  if (!asked.empty() && asked.find_first_not_of("0123456789") == std::string::npos)
    return seconds(std::stol(asked.substr(0, 9)));

  const std::time_t date = asked.empty() ? -1 : libcurl().read_date(asked.c_str(), nullptr);
  return date < 0 ? seconds(1 << (tries - 1)) : seconds(std::max<std::time_t>(date - std::time(nullptr), 0) + 1);
}

}  // namespace

// It keeps its connection from one request to the next.
class HttpClient::Handle {
 public:
  explicit Handle(const HttpClient& client)
      : client_(client), origin_(client.url_.origin()), handle_(libcurl().init(), libcurl().clean_up) {
    if (!handle_) throw std::bad_alloc();
    set(CURLOPT_NOSIGNAL, 1L);
    set(CURLOPT_ERRORBUFFER, message_.data());
    set(CURLOPT_USERAGENT, "xsdlift/" XSDLIFT_VERSION);
    set(CURLOPT_TIMEOUT, static_cast<long>(std::min<uint64_t>(client.options_.timeout_seconds, 86400)));
    set(CURLOPT_WRITEFUNCTION, on_body);
    set(CURLOPT_HEADERFUNCTION, on_header);
    // An answer that is coded all the same is decoded, or refused.
    set(CURLOPT_ACCEPT_ENCODING, "identity");
    if (!client.options_.ca_file.empty()) set(CURLOPT_CAINFO, client.options_.ca_file.c_str());
    if (!client.token_.empty()) return;

    // Only for a user in the URL does curl look the password up in ~/.netrc.
    const ServerUrl& url = client.url_;
    if (!url.user.empty() && url.password.empty()) origin_.insert(url.scheme.size() + 3, url.user + "@");
    if (!url.password.empty()) set(CURLOPT_USERNAME, percent_decode(url.user).c_str());

    // With digest alone, curl would first send the PUT without its body.
    set(CURLOPT_HTTPAUTH, CURLAUTH_BASIC | CURLAUTH_DIGEST);
    if (!client.url_.password.empty()) set(CURLOPT_PASSWORD, client.url_.password.c_str());
    if (client.url_.password.empty()) set(CURLOPT_NETRC, static_cast<long>(CURL_NETRC_OPTIONAL));
  }

  HttpAnswer send(const HttpRequest& request) {
    std::vector<std::string> lines = request.headers;
    lines.insert(lines.end(), {"Expect:", "Cache-Control: no-cache"});
    if (!client_.token_.empty()) lines.push_back("Authorization: Bearer " + client_.token_);
    Owned<curl_slist, free_headers> headers;
    for (const std::string& each : lines) headers.reset(libcurl().append(headers.release(), each.c_str()));

    Download download{.max_bytes = request.max_answer_bytes};
    HttpAnswer& answer = download.answer;
    set(CURLOPT_URL, (origin_ + request.path).c_str());
    set(CURLOPT_HTTPHEADER, headers.get());
    set(CURLOPT_WRITEDATA, &download);
    set(CURLOPT_HEADERDATA, &answer);
    set(CURLOPT_CUSTOMREQUEST, request.body ? "PUT" : nullptr);
    if (request.body) set(CURLOPT_POSTFIELDSIZE_LARGE, static_cast<curl_off_t>(request.body->size()));
    if (request.body) {
      set(CURLOPT_POSTFIELDS, request.body->data());
    } else {
      set(CURLOPT_HTTPGET, 1L);
    }

    message_[0] = '\0';
    const CURLcode code = libcurl().perform(handle_.get());
    if (answer.is_too_large) return {.is_too_large = true};
    if (code != CURLE_OK) return failure(code);

    libcurl().get(handle_.get(), CURLINFO_RESPONSE_CODE, &answer.status);
    answer.is_passing = answer.status == 408 || answer.status == 429 || (answer.status >= 502 && answer.status <= 504);
    return std::move(answer);
  }

 private:
  template <class Value>
  void set(CURLoption option, Value value) {
    if (libcurl().set(handle_.get(), option, value) != CURLE_OK) throw Error("libcurl lacks an option that is needed");
  }

  HttpAnswer failure(CURLcode code) const {
    constexpr std::array kPassing{CURLE_COULDNT_CONNECT, CURLE_OPERATION_TIMEDOUT, CURLE_GOT_NOTHING,
                                  CURLE_SEND_ERROR,      CURLE_RECV_ERROR,         CURLE_PARTIAL_FILE};
    std::string cause = message_[0] != '\0' ? message_.data() : libcurl().describe(code);
    if (code == CURLE_PEER_FAILED_VERIFICATION) cause += "; name a private CA with --ca-file";
    return {.failure = cause, .is_passing = std::ranges::count(kPassing, code) > 0};
  }

  const HttpClient& client_;
  std::string origin_;
  std::array<char, CURL_ERROR_SIZE> message_{};
  std::unique_ptr<CURL, void (*)(CURL*)> handle_;
};

HttpClient::HttpClient(ServerUrl url, ServerOptions options)
    : url_(std::move(url)),
      options_(std::move(options)),
      token_(read_token(options_.token_file)),
      handles_([this] { return std::make_unique<Handle>(*this); }) {
  if (options_.timeout_seconds == 0 || options_.requests_a_second == 0)
    throw Error("--timeout and --rate must be at least 1");
  if (!options_.ca_file.empty()) read_file(options_.ca_file);
  libcurl();
}

HttpClient::~HttpClient() = default;

std::string HttpClient::without_secrets(std::string_view message) const {
  return url_.without_secrets(token_.empty() ? std::string(message) : replace_all(message, token_, "***"));
}

void HttpClient::wait_for_turn() const {
  std::unique_lock lock(mutex_);
  const auto turn = std::max(next_turn_, std::chrono::steady_clock::now());
  next_turn_ = turn + std::chrono::nanoseconds(1'000'000'000 / options_.requests_a_second);
  lock.unlock();
  std::this_thread::sleep_until(turn);
}

// All threads wait, since it is the server that needs the pause.
void HttpClient::hold_back(seconds pause) const {
  const std::lock_guard lock(mutex_);
  next_turn_ = std::max(next_turn_, std::chrono::steady_clock::now() + pause);
}

HttpAnswer HttpClient::send(const HttpRequest& request) const {
  for (int tries = 1;; ++tries) {
    wait_for_turn();
    HttpAnswer answer = handles_.use([&](Handle& handle) { return handle.send(request); });

    const bool may_have_worked = request.body && answer.status == 0;
    const seconds pause = pause_after(answer, tries);
    if (!answer.is_passing || may_have_worked || tries == kMostTries || pause > kLongestPause) return answer;
    hold_back(pause);
  }
}

}  // namespace xsdlift::store
