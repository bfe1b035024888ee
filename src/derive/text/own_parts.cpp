#include "derive/text/own_parts.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "derive/text/markup.h"
#include "index/indexed_document.h"
#include "migrate/migration.h"

namespace xsdlift::derive {
namespace {

constexpr std::string_view kHashesHeading = "derive wrote the parts with these hashes, and keeps any other:";

// The same however the part is laid out.
std::string hash_of(const IndexNode& part) {
  std::string text;
  for (const IndexNode& node : part.subtree()) {
    if (node.kind() == index::NodeKind::kNamespace) continue;
    text += fmt::format("<{} {} {}", node.path().depth, node.name().local, collapse(node.value()));
    if (&node != &part) text += collapse(node.text_before());
  }
  return fmt::format("{:06x}", stable_hash(text) >> 40);
}

bool lists_hashes(const IndexNode& node) {
  return node.is_comment_or_pi() && trim(node.value()).starts_with(kHashesHeading);
}

// The children of the root, and the comments around it.
IndexNodes parts_of(const IndexedDocument& stylesheet) {
  IndexNodes parts;
  for (const IndexNode& node : stylesheet.top().markup()) {
    const bool is_seal = stylesheet.text().substr(node.begin()).starts_with(migrate::kDerivedMark);
    if (!node.is_element() && !is_seal && !lists_hashes(node)) parts.push_back(&node);
    for (const IndexNode& child : node.markup()) parts.push_back(&child);
  }
  return parts;
}

std::string attribute_of(const IndexNode& element, std::string_view name) {
  const IndexNode* attribute = element.attribute({"", name});
  return attribute ? collapse(attribute->value()) : "";
}

// Equal for two elements of which a stylesheet needs only one.
std::string identity_of(const IndexNode& element) {
  return join({std::string(element.name().local), attribute_of(element, "name"), attribute_of(element, "match"),
               attribute_of(element, "mode"), attribute_of(element, "href")},
              " ");
}

// It declares each prefix that it may use, and that the new root binds otherwise or not at all.
std::string text_of_part(const IndexNode& part, const IndexedDocument& earlier, const IndexNode& new_root) {
  std::string text(earlier.text().substr(part.begin(), part.end() - part.begin()));
  if (!part.is_element()) return "  " + text + "\n";

  std::set<std::string> prefixes{""};
  for (const IndexNode& each : earlier.root().namespaces()) {
    if (text.find(std::string(each.prefix()) + ":") != std::string::npos) prefixes.emplace(each.prefix());
  }
  for (const IndexNode& each : part.namespaces()) prefixes.erase(std::string(each.prefix()));
  for (const std::string& prefix : prefixes) {
    const std::string_view ns = part.namespace_of_prefix(prefix).value_or("");
    if (ns == new_root.namespace_of_prefix(prefix).value_or("")) continue;
    text.insert(1 + part.written_name().size(),
                fmt::format(" xmlns{}=\"{}\"", prefix.empty() ? "" : ":" + prefix, escape_attribute(ns)));
  }
  return "  " + text + "\n";
}

class Merge {
 public:
  Merge(StylesheetText& stylesheet, const IndexedDocument& derived, const IndexedDocument& earlier)
      : stylesheet_(stylesheet), derived_(derived), earlier_(earlier) {
    for (const IndexNode& each : derived.root().markup()) {
      if (each.is_element() && each.name().local != "import") identities_.push_back(identity_of(each));
    }
  }

  void run(const std::vector<std::string>& hashes, MergedStylesheet& result) {
    for (const IndexNode* part : parts_of(earlier_)) {
      if (std::ranges::count(hashes, hash_of(*part)) > 0) continue;
      pending_ += text_of_part(*part, earlier_, derived_.root());
      if (part->is_element()) add_pending(*part, result.warnings);
    }
    if (!pending_.empty()) stylesheet_.parts.push_back(pending_);

    stylesheet_.version = attribute_of(earlier_.root(), "version");
    const auto is_ours = [](const IndexNode& each) {
      return each.name().local == "version" || each.name().local == "exclude-result-prefixes";
    };
    result.has_all_edits = !earlier_.doctype() && std::ranges::all_of(earlier_.root().attributes(), is_ours);
  }

 private:
  void add_pending(const IndexNode& element, std::vector<std::string>& warnings) {
    const auto same = std::ranges::find(identities_, identity_of(element));
    if (same == identities_.end()) {
      (element.name().local == "import" ? stylesheet_.imports : stylesheet_.parts)
          .push_back(std::exchange(pending_, ""));
      return;
    }

    // The derived comment stays, and says what the user's version has to do.
    std::string& part = stylesheet_.parts.at(static_cast<size_t>(same - identities_.begin()));
    part = part.substr(0, part.find("  <xsl:")) + std::exchange(pending_, "");
    warnings.push_back(
        fmt::format("{}: warning: your xsl:{} takes the place of a derived one; delete it to get that back",
                    earlier_.locate(element).text(), collapse(*same)));
    same->clear();
  }

  StylesheetText& stylesheet_;
  const IndexedDocument& derived_;
  const IndexedDocument& earlier_;
  std::vector<std::string> identities_;  // One for each of the derived parts.
  std::string pending_;                  // The user's comments, and then the element that follows them.
};

}  // namespace

MergedStylesheet with_own_parts(StylesheetText derived, const std::string& earlier, const std::string& path) {
  const std::string text = derived.text();
  const IndexedDocument pristine(text, {.file = path});
  std::string list(kHashesHeading);
  for (const IndexNode* each : parts_of(pristine)) list += " " + hash_of(*each);

  MergedStylesheet result;
  if (earlier.find(kHashesHeading) != std::string::npos) {
    const IndexedDocument edited(earlier, {.file = path});
    for (const IndexNode& node : edited.top().markup()) {
      if (lists_hashes(node)) Merge(derived, pristine, edited).run(split_words(node.value()), result);
    }
  }
  result.text = derived.text() + comment_text(list, 0);
  return result;
}

}  // namespace xsdlift::derive
