#include "batch/resource_list.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "xml/document.h"

namespace xsdlift {
namespace {

constexpr std::string_view kNamespace = "urn:ietf:params:xml:ns:resource-lists";

// Stores and lists each may or may not percent-encode, so both are compared decoded.
std::string plain_path(std::string_view uri) {
  std::string path = percent_decode(uri.substr(0, uri.find("/~~/")));
  path.erase(0, path.starts_with("./") ? 2 : path.find_first_not_of('/'));
  path.erase(path.find_last_not_of('/') + 1);
  return path;
}

}  // namespace

Selection::Selection(const std::string& path) {
  const Document document = Document::load(path);
  for (const xmlNode* element = document.root(); element; element = next_element(element)) {
    const std::string_view tag = local_name(element);
    if (tag == "EncryptedData") throw Error(document.locate(element), "the list is encrypted; decrypt it first");
    if (element == document.root() && (tag != "resource-lists" || namespace_of(element) != kNamespace)) {
      throw Error(document.locate(element),
                  fmt::format("not an RFC 4826 resource list: the root must be {{{}}}resource-lists", kNamespace));
    }
    if (namespace_of(element) != kNamespace) continue;
    if (tag == "entry-ref" || tag == "external") {
      ignored_.push_back(fmt::format("{}: warning: <{}> is not followed", document.locate(element).text(), tag));
    }
    if (tag != "entry") continue;
    listed_.push_back({std::string(trim(attribute(element, "uri").value_or(""))), document.locate(element)});
    std::string named = plain_path(listed_.back().uri);
    by_path_.emplace(named, listed_.size() - 1);
    // An absolute URI begins with an XCAP root of unknown depth, which ends before the AUID.
    const size_t tree = std::min(named.find("/users/"), named.find("/global/"));
    if (named.find("://") != std::string::npos && tree != std::string::npos) {
      by_path_.emplace(named.substr(named.rfind('/', tree - 1) + 1), listed_.size() - 1);
    }
  }
}

bool Selection::selects(const std::string& relative) {
  const std::string path = percent_decode(relative);
  bool selected = false;
  for (size_t end = path.size(); end != std::string::npos && end > 0; end = path.rfind('/', end - 1)) {
    const auto [first, last] = by_path_.equal_range(std::string_view(path).substr(0, end));
    for (auto each = first; each != last; ++each) selected = listed_[each->second].matched = true;
  }
  return selected;
}

std::vector<std::string> Selection::warnings() const {
  std::vector<std::string> lines = ignored_;
  for (const Listed& each : listed_) {
    if (!each.matched)
      lines.push_back(
          fmt::format("{}: warning: the entry '{}' matches nothing in the store", each.where.text(), each.uri));
  }
  return lines;
}

std::string resource_list_start() {
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<resource-lists xmlns=\"{}\">\n  <list name=\"changed\">\n",
      kNamespace);
}

std::string resource_list_entry(const std::string& relative) {
  // Each step is decoded by itself, since an encoded slash is part of a name.
  std::string uri;
  for (size_t at = 0; at <= relative.size();) {
    const size_t end = std::min(relative.find('/', at), relative.size());
    uri += (at > 0 ? "/" : "") + percent_encode(percent_decode(relative.substr(at, end - at)), ":@!$&'()*+,;=");
    at = end + 1;
  }
  return fmt::format("    <entry uri=\"{}\"/>\n", escape_attribute(uri));
}

std::string resource_list_end() { return "  </list>\n</resource-lists>\n"; }

}  // namespace xsdlift
