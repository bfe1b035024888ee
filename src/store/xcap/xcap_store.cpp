// To replace a document: GET it, and see that it still has the old bytes; PUT with that ETag; GET it again. The last
// GET alone decides, because some servers ignore If-Match, some answer 200 and store nothing, and an answer can be
// lost.
#include "store/xcap/xcap_store.h"

#include <fmt/format.h>

#include <thread>

#include "base/paths.h"
#include "base/text.h"
#include "store/xcap/http_client.h"
#include "xml/document.h"

namespace xsdlift {
namespace {

constexpr int kMostPuts = 3;
// Apache's ETag is weak for a second after a write.
constexpr std::chrono::milliseconds kTimeOfWeakEtag{1100};

// From application/xcap-error+xml: "constraint-failure: the phrase".
std::string reason_in(const std::string& body) {
  try {
    const Document document = Document::parse(body, "");
    const std::vector<const xmlNode*> causes = child_elements(document.root());
    if (local_name(document.root()) != "xcap-error" || causes.empty()) return "";

    const std::string phrase = attribute(causes[0], "phrase").value_or("");
    return std::string(local_name(causes[0])) + (phrase.empty() ? "" : ": ") + phrase;
  } catch (const Error&) {
    return looks_like_xml(body) ? "" : body;
  }
}

std::string encoded_steps(std::string_view path) {
  std::string encoded;
  for (const std::string_view step : steps_of(path))
    encoded = joined_path(encoded, percent_encode(percent_decode(step), ":@!$&'()*+,;="));
  return encoded;
}

// A slash inside a name stays encoded.
std::string decoded_steps(std::string_view path) {
  std::string decoded;
  for (const std::string_view step : steps_of(path))
    decoded = joined_path(decoded, replace_all(percent_decode(step), "/", "%2F"));
  return decoded;
}

class XcapStore : public Store {
 public:
  XcapStore(const ServerUrl& url, const StoreOptions& options)
      : url_(url), base_(encoded_steps(url.path)), client_(url, options.server) {
    if (!url.parameters.empty()) throw Error("an XCAP root has no query; give a token with --token-file");
    if (!options.listed)
      throw Error({root()}, "an XCAP server has no listing; name its documents with --select or --files-from");

    std::set<std::string> seen;
    for (const std::string& each : *options.listed) {
      if (seen.insert(entry_for(each).name.path).second) names_.push_back(each);
    }
  }

  std::string root() const {
    ServerUrl plain = url_;
    plain.path = base_.empty() ? "" : "/" + base_;
    return plain.text();
  }

  std::unique_ptr<Listing> list(Tidy /*tidy*/) const override { return std::make_unique<NameListing>(*this); }
  bool is_quick_to_list() const override { return true; }
  std::function<std::string(const Address&)> uri_naming(const std::set<std::string>& /*other_roots*/) const override {
    return [](const Address& address) { return address.inside; };
  }

  std::unique_ptr<StoredBytes> open(const Entry& entry) const override {
    if (entry.error) throw *entry.error;
    HttpAnswer answer = get(entry.address);
    if (answer.header("etag").empty()) {
      const std::lock_guard lock(mutex_);
      without_etag_.insert(entry.address.inside);
    }

    Entry fetched = entry;
    fetched.held = std::make_shared<HeldBytes>(
        HeldBytes{.bytes = std::move(answer.body), .access = own_access(S_IRUSR | S_IWUSR)});
    return open_held(fetched);
  }

  std::vector<std::string> lock(Sharing /*sharing*/) override { return {}; }
  void check_replaceable(const Address& address) const override {
    const std::lock_guard lock(mutex_);
    if (without_etag_.contains(address.inside)) throw no_etag(address);
  }

  void replace(std::span<Replacement> replacements) const override {
    for (Replacement& each : replacements) {
      try {
        replace_one(each);
      } catch (const Error& error) {
        each.error = error.what();
      }
    }
  }

  std::string read(const Address& address) const override { return get(address).body; }

 private:
  class NameListing : public Listing {
   public:
    explicit NameListing(const XcapStore& store) : store_(store) {}
    std::optional<Entry> next() override {
      return next_ < store_.names_.size() ? std::optional(store_.entry_for(store_.names_[next_++])) : std::nullopt;
    }

   private:
    const XcapStore& store_;
    size_t next_ = 0;
  };

  std::string path_of(const std::string& inside) const { return "/" + joined_path(base_, inside); }
  Location place_of(const Address& address) const { return {url_.origin() + path_of(address.inside)}; }

  // A list cannot send a request, or a password, anywhere but below the root.
  Entry entry_for(std::string_view name) const {
    const char* obstacle =
        name.ends_with('/') ? "it is a folder, and a server cannot list one; name its documents" : nullptr;
    if (is_server_name(name)) {
      const size_t start = name.find("://") + 3;
      const std::string_view authority = name.substr(start, name.find('/', start) - start);
      const std::string origin = std::string(name.substr(0, start)).append(authority.substr(authority.rfind('@') + 1));
      if (lower_case(origin) != lower_case(url_.origin())) obstacle = "the list names it on another server";
      name.remove_prefix(start + authority.size());
    }

    std::string inside = encoded_steps(name);
    if (name.starts_with('/') && inside.starts_with(base_ + "/")) inside.erase(0, base_.size() + 1);
    for (const std::string_view step : steps_of(inside)) {
      if (step == "." || step == ".." || step == "~~")
        obstacle = "it is not the name of a whole document below the root";
    }
    if (inside.empty()) obstacle = "it names no document";

    const std::string label = path_for_key(decoded_steps(inside));
    const std::string url = url_.origin() + path_of(inside);
    Entry entry{.name = {url, url, label}, .address = {root(), inside}, .label = label, .uri = inside};
    if (obstacle) entry.kind = Entry::Kind::kUnreadable;
    if (obstacle) entry.error.emplace(Location{url}, obstacle);
    return entry;
  }

  Error refusal(const Address& address, const char* method, const HttpAnswer& answer) const {
    std::string cause = answer.status == 0 ? fmt::format("{} got no answer: {}", method, answer.failure)
                                           : fmt::format("the server answers {} with {}", method, answer.status);
    const std::string reason =
        answer.status == 409 ? shorten(client_.without_secrets(reason_in(answer.body)), 300) : "";
    if (!reason.empty()) cause += " (" + reason + ")";

    if (answer.status / 100 == 3) cause += "; a redirect is not followed, so name the root that it leads to";
    if (answer.status == 401 || answer.status == 403)
      cause += "; give a login in the URL or ~/.netrc, or a token with --token-file";
    if (answer.status == 404) cause += "; there is no such document";
    if (answer.status == 412) cause += "; the document changed since it was read, and is not overwritten";
    return {place_of(address), client_.without_secrets(cause)};
  }

  Error no_etag(const Address& address) const {
    return {place_of(address), "the server gives no strong ETag, so a PUT could overwrite someone else's change"};
  }

  HttpAnswer get(const Address& address) const {
    HttpAnswer answer = client_.send({path_of(address.inside)});
    if (answer.status != 200) throw refusal(address, "GET", answer);
    return answer;
  }

  HttpAnswer get_with_etag(const Address& address) const {
    HttpAnswer answer = get(address);
    if (answer.header("etag").starts_with("W/")) {
      std::this_thread::sleep_for(kTimeOfWeakEtag);
      answer = get(address);
    }
    if (answer.header("etag").empty() || answer.header("etag").starts_with("W/")) throw no_etag(address);
    return answer;
  }

  void replace_one(Replacement& replacement) const {
    const Address& address = replacement.address;
    for (int puts = 1;; ++puts) {
      const HttpAnswer now = get_with_etag(address);
      if (now.body != replacement.before)
        throw Error(place_of(address), "the document changed since it was read, and is not overwritten");

      const std::string type = now.header("content-type").empty() ? "application/xml" : now.header("content-type");
      const HttpAnswer put = client_.send(
          {path_of(address.inside), &replacement.after, {"If-Match: " + now.header("etag"), "Content-Type: " + type}});

      // A 412 may also answer the repetition of a PUT that has worked.
      if (!put.is_success() && put.status != 0 && put.status != 412 && put.status < 500)
        throw refusal(address, "PUT", put);
      replacement.replaced = put.is_success();
      const std::string stored = get(address).body;
      replacement.replaced = stored == replacement.after || (put.is_success() && stored != replacement.before);

      if (stored == replacement.after) return;
      if (put.is_success()) throw Error(place_of(address), "the server has accepted the PUT, but serves other bytes");
      if (put.status != 0 || puts == kMostPuts) throw refusal(address, "PUT", put);
    }
  }

  ServerUrl url_;
  std::string base_;
  HttpClient client_;
  std::vector<std::string> names_;

  mutable std::mutex mutex_;
  mutable std::set<std::string> without_etag_;
};

}  // namespace

MixedStore::Part xcap_part(const std::string& root, const StoreOptions& options) {
  const ServerUrl url(root);
  auto store = std::make_unique<XcapStore>(url, options);
  const std::string name = store->root();
  return {name, url.host, std::move(store)};
}

}  // namespace xsdlift
