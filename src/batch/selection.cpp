#include "batch/selection.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <sstream>

#include "base/paths.h"
#include "base/text.h"
#include "base/xcap_path.h"
#include "batch/changed_list.h"
#include "store/disk.h"
#include "store/store_name.h"
#include "xml/document.h"

namespace xsdlift::batch {
namespace {

// Stores and lists each may or may not percent-encode. Each step is decoded by itself, since an encoded slash is part
// of a name, and encoded again in one way. A node selector is cut off.
std::string comparable(std::string_view path) {
  std::string result;
  for (const std::string_view step : steps_of(path)) {
    const std::string plain = percent_decode(step);
    if (plain == "~~") break;
    if (step != ".") result = joined_path(result, percent_encode(plain, ":@"));
  }
  return result;
}

// The ways to read a path as ROOT/AUID/users/... or ROOT/AUID/global/..., each from its AUID on.
std::vector<std::string> xcap_names_in(const std::string& path) {
  const auto xcap = find_xcap_path(path);
  const std::vector<std::string_view> steps = steps_of(path);
  std::vector<std::string> names;
  for (size_t at = 1; at < steps.size(); ++at) {
    const auto offset = static_cast<size_t>(steps[at].data() - path.data());
    const bool is_tree = xcap ? offset == xcap->tree : steps[at] == "users" || steps[at] == "global";
    if (is_tree) names.push_back(path.substr(offset - steps[at - 1].size() - 1));
  }
  return names;
}

}  // namespace

std::vector<std::string> read_path_list(const std::string& file) {
  std::string text = store::read_file_or_input(file);
  const xml::Encoding encoding = xml::detect_encoding(text);
  if (!encoding.byte_order_mark.empty()) text = xml::decode(text, encoding, file);

  const std::string_view ends = text.find('\0') != std::string::npos ? std::string_view("\0", 1) : "\r\n";
  std::vector<std::string> paths;
  for (size_t at = 0; at < text.size();) {
    const size_t end = std::min(text.find_first_of(ends, at), text.size());
    // Only a list with NUL bytes can name a file that starts or ends with a blank.
    const std::string_view line = std::string_view(text).substr(at, end - at);
    const std::string path(ends.size() == 1 ? line : trim(line));
    if (!is_blank(path))
      paths.push_back(store::is_server_name(path) ? path : std::filesystem::path(path).lexically_normal().string());
    at = end + 1;
  }

  std::ranges::sort(paths);
  paths.erase(std::unique(paths.begin(), paths.end()), paths.end());
  return paths;
}

void Selection::read_list(const std::string& path) {
  has_list_ = true;
  const Document document = Document::parse(store::read_file(path), path);
  for (const xmlNode* element = document.root(); element; element = xml::next_element(element)) {
    const std::string_view tag = xml::local_name(element);
    const Location where = document.locate(element);
    const bool is_of_list = xml::namespace_of(element) == kResourceListNamespace;
    if (tag == "EncryptedData") throw Error(where, "the list is encrypted; decrypt it first");
    if (element == document.root() && (tag != "resource-lists" || !is_of_list)) {
      throw Error(where, fmt::format("not an RFC 4826 resource list: the root must be {{{}}}resource-lists",
                                     kResourceListNamespace));
    }

    if (is_of_list && tag == "entry") add({std::string(trim(xml::attribute(element, "uri").value_or(""))), where});
    if (is_of_list && (tag == "entry-ref" || tag == "external")) {
      ignored_.push_back(fmt::format("{}: warning: <{}> is not followed", where.text(), tag));
    }
  }
}

std::vector<std::string> Selection::take_list() {
  std::vector<std::string> uris(listed_.size());
  std::ranges::transform(listed_, uris.begin(), &Listed::uri);
  listed_.clear();
  has_list_ = false;
  return uris;
}

void Selection::add(Listed entry) {
  std::string_view uri = entry.uri;
  if (const size_t scheme = uri.find("://"); scheme < uri.find('/') && scheme != std::string_view::npos) {
    uri.remove_prefix(std::min(uri.find('/', scheme + 3), uri.size()));
  }

  const std::string path = comparable(uri);
  by_path_.emplace(path, listed_.size());
  for (const std::string& name : uri.starts_with('/') ? xcap_names_in(path) : std::vector<std::string>{}) {
    by_xcap_name_.emplace(name, listed_.size());
  }
  listed_.push_back(std::move(entry));
}

void Selection::set_shard(const std::string& text) {
  std::istringstream numbers(text);
  char slash = 0;
  const bool is_whole = numbers >> shard_ >> slash >> shards_ && numbers.eof() && slash == '/';
  if (!is_whole || shard_ < 1 || shard_ > shards_ || text.find('-') != std::string::npos) {
    throw Error("--shard takes K/N with K from 1 to N, such as 2/8");
  }
  --shard_;
}

// An entry matches the path itself, or a folder above it.
bool Selection::mark_matches(const Index& index, std::string_view path) {
  bool matched = false;
  for (size_t end = path.size(); end != std::string::npos && end > 0; end = path.rfind('/', end - 1)) {
    const auto [first, last] = index.equal_range(path.substr(0, end));
    for (auto each = first; each != last; ++each) matched = listed_[each->second].matched = true;
  }
  return matched;
}

bool Selection::mark_listed(const store::Entry& entry) {
  bool listed = mark_matches(by_path_, comparable(entry.uri));
  if (entry.label != entry.uri && mark_matches(by_path_, comparable(entry.label))) listed = true;
  if (by_xcap_name_.empty()) return listed;

  for (const std::string& name : xcap_names_in(comparable(entry.name.location))) {
    if (mark_matches(by_xcap_name_, name)) listed = true;
  }
  return listed;
}

bool Selection::select(const store::Entry& entry) {
  if (entry.kind == store::Entry::Kind::kFolder) return !has_list_;

  // What cannot be listed may hold documents of every list and every shard.
  const bool is_unreadable = entry.kind == store::Entry::Kind::kUnreadable;
  if (has_list_ && !is_unreadable && !mark_listed(entry)) return false;
  found_anything_ = true;

  // The low bits of FNV-1a depend only on the low bits of the text.
  const uint64_t hash = stable_hash(entry.uri);
  return is_unreadable || (hash ^ (hash >> 32)) % shards_ == shard_;
}

std::optional<store::Entry> Selection::next_of(store::Listing& listing) {
  std::optional<store::Entry> entry = listing.next();
  while (entry && !select(*entry)) entry = listing.next();
  if (entry && has_list_) entry->name.folder.clear();
  return entry;
}

std::optional<store::Entry> Selection::next_file_of(store::Listing& listing) {
  std::optional<store::Entry> entry = next_of(listing);
  while (entry && entry->kind == store::Entry::Kind::kFolder) entry = next_of(listing);
  return entry;
}

std::vector<std::string> Selection::warnings() const {
  std::vector<std::string> lines = ignored_;
  for (const Listed& each : listed_) {
    if (each.matched) continue;
    lines.push_back(
        fmt::format("{}: warning: the entry '{}' matches nothing in the store", each.where.text(), each.uri));
  }
  return lines;
}

std::optional<size_t> count_entries(const Session& session, const store::Store& store, Selection selection) {
  if (!store.is_quick_to_list()) return std::nullopt;
  const std::unique_ptr<store::Listing> listing = store.list();
  size_t count = 0;
  while (!session.is_cancelled && selection.next_of(*listing)) ++count;
  return count;
}

}  // namespace xsdlift::batch
