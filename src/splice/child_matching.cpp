#include "splice/child_matching.h"

#include <algorithm>
#include <set>

#include "base/increasing_subsequence.h"
#include "base/text.h"

namespace xsdlift::splice {
namespace {

// Namespaces are left out, because a migration may change them all.
uint64_t content_hash(const xmlNode* node) {
  if (!xml::is_element(node)) return stable_hash(trim(xml::view(node->content)));
  uint64_t hash = stable_hash(xml::local_name(node));
  for (const xmlAttr* each = node->properties; each; each = each->next) hash += stable_hash(xml::value_of(each));
  for (const xmlNode* child = node->children; child; child = child->next) {
    if (!xml::is_text(child) || !is_blank(xml::view(child->content))) hash = hash * 31 + content_hash(child);
  }
  return hash;
}

uint64_t content_hash(const IndexNode& node) {
  if (!node.is_element()) return stable_hash(trim(node.value()));
  uint64_t hash = stable_hash(node.name().local);
  for (const IndexNode& each : node.attributes()) hash += each.is_default() ? 0 : stable_hash(each.value());

  const auto add_text = [&](std::string_view text) {
    hash = is_blank(text) ? hash : hash * 31 + stable_hash(trim(text));
  };
  for (const IndexNode& child : node.markup()) {
    add_text(child.text_before());
    hash = hash * 31 + content_hash(child);
  }
  add_text(node.value());
  return hash;
}

std::string_view local_name_of(const xmlNode* markup) {
  return markup->type == XML_COMMENT_NODE ? "" : xml::local_name(markup);
}

bool has_child_named(const IndexNode& parent, std::string_view local) {
  return std::ranges::any_of(parent.markup(),
                             [&](const IndexNode& child) { return child.is_element() && child.name().local == local; });
}

class Matcher {
 public:
  Matcher(const IndexNodes& source, const std::vector<const xmlNode*>& wanted)
      : source_(source), wanted_(wanted), matched_(wanted.size()), used_(source.size()) {}

  IndexNodes match(UnmatchedNodes& unmatched) {
    std::map<std::pair<index::NodeKind, std::string_view>, Alike> groups;
    for (size_t at = 0; at < source_.size(); ++at)
      groups[{source_[at]->kind(), source_[at]->name().local}].source.push_back(at);
    for (size_t at = 0; at < wanted_.size(); ++at)
      groups[{kind_of(wanted_[at]), local_name_of(wanted_[at])}].wanted.push_back(at);
    for (const auto& [name, alike] : groups) match_alike(alike, !unmatched.empty());
    match_renamed();
    for (size_t at = 0; at < source_.size(); ++at) {
      if (used_[at]) continue;
      unmatched[source_[at]->name().local].push_back(source_[at]);
      for (const IndexNode& inner : source_[at]->markup()) unmatched[inner.name().local].push_back(&inner);
    }
    for (size_t at = 0; at < wanted_.size(); ++at) {
      const auto found = matched_[at] ? unmatched.end() : unmatched.find(local_name_of(wanted_[at]));
      if (found == unmatched.end() || found->second.empty() || found->second.front()->kind() != kind_of(wanted_[at]))
        continue;
      matched_[at] = found->second.front();
      found->second.pop_front();
    }
    return std::move(matched_);
  }

 private:
  struct Alike {
    std::vector<size_t> source, wanted;
  };

  void pair_up(size_t source, size_t wanted) {
    matched_[wanted] = source_[source];
    used_[source] = true;
  }

  void match_alike(const Alike& alike, bool strays_about) {
    if (alike.source.empty() || alike.wanted.empty()) return;
    const bool counts_differ = alike.source.size() != alike.wanted.size();
    if (counts_differ || !xml::is_element(wanted_[alike.wanted[0]])) {
      std::map<uint64_t, std::deque<size_t>> by_content;
      for (const size_t at : alike.source) by_content[content_hash(*source_[at])].push_back(at);
      for (const size_t at : alike.wanted) {
        std::deque<size_t>& equal = by_content[content_hash(wanted_[at])];
        if (equal.empty()) continue;
        pair_up(equal.front(), at);
        equal.pop_front();
      }
      // Of several wrappers that became one, the last usually stays where it was.
      if (alike.wanted.size() == 1 && !matched_[alike.wanted[0]]) return pair_up(alike.source.back(), alike.wanted[0]);
      if (counts_differ && strays_about && !xml::is_element(wanted_[alike.wanted[0]])) return;
    }
    auto next = alike.source.begin();
    for (const size_t at : alike.wanted) {
      while (next != alike.source.end() && used_[*next]) ++next;
      if (!matched_[at] && next != alike.source.end()) pair_up(*next, at);
    }
  }

  void match_renamed() {
    size_t next = 0;
    for (size_t at = 0; at < wanted_.size(); ++at) {
      if (matched_[at] || !xml::is_element(wanted_[at])) continue;
      while (next < source_.size() && (used_[next] || !source_[next]->is_element())) ++next;
      if (next == source_.size()) return;
      const IndexNode& before = *source_[next];
      const xmlNode* after = wanted_[at];
      const bool wraps =
          xml::first_child(after, before.name().local) || has_child_named(before, xml::local_name(after));
      const std::string_view text = before.text() && !before.text()->is_default() ? before.text()->value() : "";
      const bool same_shape =
          index::has_child_elements(before) ? xml::has_child_elements(after) : text == xml::own_text(after);
      if (!wraps && same_shape) pair_up(next, at);
    }
  }

  const IndexNodes& source_;
  const std::vector<const xmlNode*>& wanted_;
  IndexNodes matched_;
  std::vector<bool> used_;
};

}  // namespace

IndexNodes markup_in(const IndexNode& parent) {
  IndexNodes markup;
  markup.reserve(std::min<size_t>(parent.subtree().size(), 16));
  for (const IndexNode& child : parent.markup()) markup.push_back(&child);
  return markup;
}

IndexNodes match_children(const IndexNodes& source, const std::vector<const xmlNode*>& wanted,
                          UnmatchedNodes& unmatched) {
  const auto alike = [](const IndexNode* child, const xmlNode* node) {
    return child->kind() == kind_of(node) && child->name().local == local_name_of(node);
  };
  return std::ranges::equal(source, wanted, alike) ? source : Matcher(source, wanted).match(unmatched);
}

std::vector<size_t> moved_positions(const IndexNodes& matched, const IndexNode& parent) {
  std::vector<size_t> positions;
  IndexNodes children;
  for (size_t at = 0; at < matched.size(); ++at) {
    if (!matched[at] || matched[at]->parent() != &parent) continue;
    positions.push_back(at);
    children.push_back(matched[at]);
  }
  std::set<size_t> moved(positions.begin(), positions.end());
  for (const size_t stays : longest_increasing_subsequence(children)) moved.erase(positions[stays]);
  return {moved.begin(), moved.end()};
}

}  // namespace xsdlift::splice
