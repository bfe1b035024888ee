// To replace a document: GET it, and see that it still has the old bytes; then PUT with that ETag. What `Store` reads
// back decides, because some servers ignore If-Match, some answer 200 and store nothing, and an answer can be lost.
//
// A GET that fails may be that document's trouble, or the server's: it is down, or the login has run out. So a document
// that was served before is asked for again. If that fails too, the run ends.
#include "store/xcap/xcap_store.h"

#include <fmt/format.h>

#include <array>
#include <thread>

#include "base/paths.h"
#include "base/sizes.h"
#include "base/text.h"
#include "store/xcap/http_client.h"
#include "xml/document.h"

namespace xsdlift::store {
namespace {

constexpr int kMostPuts = 3;
constexpr size_t kMostFailuresInARow = 5;
// Apache's ETag is weak for a second after a write.
constexpr std::chrono::milliseconds kTimeOfWeakEtag{1100};

// From application/xcap-error+xml: "constraint-failure: the phrase".
std::string reason_in(const std::string& body) {
  try {
    const Document document = Document::parse(body, "");
    const std::vector<const xmlNode*> causes = xml::child_elements(document.root());
    if (xml::local_name(document.root()) != "xcap-error" || causes.empty()) return "";

    const std::string phrase = xml::attribute(causes[0], "phrase").value_or("");
    return std::string(xml::local_name(causes[0])) + (phrase.empty() ? "" : ": ") + phrase;
  } catch (const Error&) {
    return xml::looks_like_xml(body) ? "" : body;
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

// A gateway sends its form to sign in with the status 200.
bool is_web_page(const HttpAnswer& answer) {
  const std::string type = lower_case(answer.header("content-type"));
  const std::string start = lower_case(answer.body.substr(0, 1024));
  const bool has_html_tag =
      start.find("<html") != std::string::npos || start.find("<!doctype html") != std::string::npos;
  return has_html_tag && (type.find("html") != std::string::npos || !start.starts_with("<?xml"));
}

bool is_document(const HttpAnswer& answer) { return answer.status == 200 && !is_web_page(answer); }

// Whether any other request might have got this answer too.
bool may_be_about_server(const HttpAnswer& answer) {
  constexpr std::array kAboutAccess{401, 403, 405, 407};
  return answer.status / 100 != 4 || answer.is_passing || std::ranges::count(kAboutAccess, answer.status) > 0;
}

std::string strong_part_of(const std::string& etag) { return etag.substr(etag.starts_with("W/") ? 2 : 0); }

class XcapStore : public Store {
 public:
  XcapStore(const ServerUrl& url, const StoreOptions& options)
      : url_(url),
        base_(encoded_steps(url.path)),
        client_(url, options.server),
        max_answer_bytes_(options.max_answer_bytes) {
    if (!url.parameters.empty()) throw Error("an XCAP root has no query; give a token with --token-file");
    if (!options.listed)
      throw Error({root()}, "an XCAP server has no listing; name its documents with --select or --files-from");

    std::set<std::string> seen;
    size_t sound_names = 0;
    for (const std::string& each : *options.listed) {
      const Entry entry = entry_for(each);
      if (!seen.insert(entry.name.path).second) continue;
      names_.push_back(each);
      sound_names += entry.error ? 0 : 1;
    }
    gets_.emplace(std::clamp<size_t>(sound_names, 1, kMostFailuresInARow));
  }

  std::string root() const {
    ServerUrl plain = url_;
    plain.path = base_.empty() ? "" : "/" + base_;
    return plain.text();
  }

  bool is_quick_to_list() const override { return true; }
  std::function<std::string(const Address&)> uri_naming(const std::set<std::string>& /*other_roots*/) const override {
    return [](const Address& address) { return address.inside; };
  }

  std::vector<std::string> lock(Sharing /*sharing*/) override { return {}; }
  void check_replaceable(const Address& address) const override {
    const std::lock_guard lock(mutex_);
    if (without_etag_.contains(address.inside)) throw no_etag(address);
  }

  std::string read(const Address& address) const override { return get(address).body; }

 private:
  class NameListing : public Listing {
   public:
    explicit NameListing(const XcapStore& store) : store_(store) {}
    std::optional<Entry> next() override {
      return next_ < store_.names_.size() ? std::optional(store_.entry_for(store_.names_[next_++])) : std::nullopt;
    }
    std::optional<OwnCount> own_count() const override { return OwnCount{store_.root(), store_.names_.size()}; }

   private:
    const XcapStore& store_;
    size_t next_ = 0;
  };

  std::unique_ptr<Listing> entries(Tidy /*tidy*/) const override { return std::make_unique<NameListing>(*this); }

  std::unique_ptr<StoredBytes> bytes_of(const Entry& entry) const override {
    HttpAnswer answer = get(entry.address, max_answer_bytes_);
    if (answer.header("etag").empty()) {
      const std::lock_guard lock(mutex_);
      without_etag_.insert(entry.address.inside);
    }
    HeldBytes held{.bytes = std::move(answer.body), .access = own_access(S_IRUSR | S_IWUSR)};
    return open_held(std::make_shared<HeldBytes>(std::move(held)), entry.name.path);
  }

  // So each is read back at once, before another writer is likely to come.
  size_t most_in_a_group() const override { return 1; }

  // No PUT can be rolled back, so a rehearsal ends before it.
  void write(Replacements group, Ending ending) const override {
    for (Replacement* each : group) {
      try {
        if (ending == Ending::kCommit) {
          put(*each);
        } else {
          get_unchanged(*each);
        }
      } catch (const Error& error) {
        each->error = error.what();
      }
    }
  }

  bool may_have_altered(const Replacement& written) const override {
    if (!written.etag || written.etag->empty()) return written.etag.has_value();
    const HttpAnswer now = client_.send({path_of(written.address.inside)});
    return !is_document(now) || strong_part_of(now.header("etag")) == strong_part_of(*written.etag);
  }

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
    Entry entry{
        .name = {.path = url, .location = url, .relative = label, .origin = migrate::DocumentName::Origin::kServer},
        .address = {root(), inside},
        .label = label,
        .uri = inside};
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

    if (answer.status == 200) cause += ", but with a web page, such as a form to sign in";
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

  HttpAnswer get(const Address& address, size_t max_bytes = HttpRequest().max_answer_bytes) const {
    gets_->check();
    HttpAnswer answer = client_.send({.path = path_of(address.inside), .max_answer_bytes = max_bytes});
    if (answer.is_too_large)
      throw TooLarge(place_of(address), "the answer is larger than the limit of " + size_text(max_bytes));
    if (!is_document(answer)) {
      const Error refused = refusal(address, "GET", answer);
      if (answer.status == 404) throw NoSuchDocument(refused.where(), refused.cause());
      if (may_be_about_server(answer)) check_server(refused);
      throw Error(refused);
    }

    const std::lock_guard lock(mutex_);
    served_before_ = address.inside;
    return answer;
  }

  void check_server(const Error& refused) const {
    std::unique_lock lock(mutex_);
    const std::string served = served_before_;
    lock.unlock();

    const Error ending(refused.where(), refused.cause() + "; the run ends, since the server gives no document");
    if (served.empty()) return gets_->add_failure(ending);
    const HttpAnswer again = client_.send({path_of(served)});
    if (!is_document(again) && may_be_about_server(again)) gets_->give_up(ending);
  }

  HttpAnswer get_unchanged(const Replacement& replacement) const {
    const Address& address = replacement.address;
    HttpAnswer answer = get(address);
    if (answer.header("etag").starts_with("W/")) {
      std::this_thread::sleep_for(kTimeOfWeakEtag);
      answer = get(address);
    }
    if (answer.header("etag").empty() || answer.header("etag").starts_with("W/")) throw no_etag(address);
    if (answer.body != replacement.before)
      throw Error(place_of(address), "the document changed since it was read, and is not overwritten");
    return answer;
  }

  void put(Replacement& replacement) const {
    puts_.check();
    const Address& address = replacement.address;
    for (int tries = 1;; ++tries) {
      const HttpAnswer now = get_unchanged(replacement);
      const std::string type = now.header("content-type").empty() ? "application/xml" : now.header("content-type");
      const HttpAnswer answer = client_.send(
          {path_of(address.inside), &replacement.after, {"If-Match: " + now.header("etag"), "Content-Type: " + type}});

      if (answer.is_success()) replacement.etag = answer.header("etag");
      replacement.replaced = answer.is_success() || may_have_worked(answer, replacement);
      if (replacement.replaced) return puts_.add_success();
      if (answer.status == 0 && tries < kMostPuts) continue;

      const Error refused = refusal(address, "PUT", answer);
      if (may_be_about_server(answer))
        puts_.add_failure({refused.where(), refused.cause() + "; the run ends, since one PUT after another fails"});
      throw Error(refused);
    }
  }

  // A 412 may also answer the repetition of a PUT that has worked.
  bool may_have_worked(const HttpAnswer& answer, const Replacement& replacement) const {
    if (answer.status == 412) return read(replacement.address) == replacement.after;
    return (answer.status == 0 || answer.status >= 500) && read(replacement.address) != replacement.before;
  }

  ServerUrl url_;
  std::string base_;
  HttpClient client_;
  size_t max_answer_bytes_;
  std::vector<std::string> names_;
  mutable std::optional<FailureLimit> gets_;  // Of those before the first that succeeds.
  mutable FailureLimit puts_{kMostFailuresInARow};

  mutable std::mutex mutex_;
  mutable std::set<std::string> without_etag_;
  mutable std::string served_before_;
};

}  // namespace

MixedStore::Part xcap_part(const std::string& root, const StoreOptions& options) {
  const ServerUrl url(root);
  auto store = std::make_unique<XcapStore>(url, options);
  const std::string name = store->root();
  return {name, url.host, std::move(store)};
}

}  // namespace xsdlift::store
