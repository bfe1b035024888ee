#include "splice/child_matching.h"

#include <algorithm>
#include <set>

#include "base/rising.h"
#include "base/text.h"

namespace xsdlift {
namespace {

// Namespaces are left out, because a migration may change them all.
uint64_t content_hash(const xmlNode* node) {
  if (!is_element(node)) return stable_hash(trim(view(node->content)));
  uint64_t hash = stable_hash(local_name(node));
  for (const xmlAttr* each = node->properties; each; each = each->next) hash += stable_hash(value_of(each));
  for (const xmlNode* child = node->children; child; child = child->next) {
    if (!is_text(child) || !is_blank(view(child->content))) hash = hash * 31 + content_hash(child);
  }
  return hash;
}

class Matcher {
 public:
  Matcher(const std::vector<const Piece*>& own, const std::vector<const xmlNode*>& wanted)
      : own_(own), wanted_(wanted), matched_(wanted.size()), used_(own.size()) {}

  std::vector<const Piece*> match(Strays& strays) {
    std::map<std::pair<int, std::string_view>, Alike> groups;
    for (size_t at = 0; at < own_.size(); ++at)
      groups[{own_[at]->node->type, local_name(own_[at]->node)}].own.push_back(at);
    for (size_t at = 0; at < wanted_.size(); ++at)
      groups[{wanted_[at]->type, local_name(wanted_[at])}].wanted.push_back(at);
    for (const auto& [name, alike] : groups) match_alike(alike, !strays.empty());
    match_renamed();
    for (size_t at = 0; at < own_.size(); ++at) {
      if (used_[at]) continue;
      strays[local_name(own_[at]->node)].push_back(own_[at]);
      for (const Piece* inner : own_[at]->children()) strays[local_name(inner->node)].push_back(inner);
    }
    for (size_t at = 0; at < wanted_.size(); ++at) {
      const auto found = matched_[at] ? strays.end() : strays.find(local_name(wanted_[at]));
      if (found == strays.end() || found->second.empty() || found->second.front()->node->type != wanted_[at]->type)
        continue;
      matched_[at] = found->second.front();
      found->second.pop_front();
    }
    return std::move(matched_);
  }

 private:
  struct Alike {
    std::vector<size_t> own, wanted;
  };

  void pair_up(size_t own, size_t wanted) {
    matched_[wanted] = own_[own];
    used_[own] = true;
  }

  void match_alike(const Alike& alike, bool strays_about) {
    if (alike.own.empty() || alike.wanted.empty()) return;
    const bool counts_differ = alike.own.size() != alike.wanted.size();
    if (counts_differ || !is_element(wanted_[alike.wanted[0]])) {
      std::map<uint64_t, std::deque<size_t>> by_content;
      for (const size_t at : alike.own) by_content[content_hash(own_[at]->node)].push_back(at);
      for (const size_t at : alike.wanted) {
        std::deque<size_t>& equal = by_content[content_hash(wanted_[at])];
        if (equal.empty()) continue;
        pair_up(equal.front(), at);
        equal.pop_front();
      }
      // Of several wrappers that became one, the last usually stays where it was.
      if (alike.wanted.size() == 1 && !matched_[alike.wanted[0]]) return pair_up(alike.own.back(), alike.wanted[0]);
      if (counts_differ && strays_about && !is_element(wanted_[alike.wanted[0]])) return;
    }
    auto next = alike.own.begin();
    for (const size_t at : alike.wanted) {
      while (next != alike.own.end() && used_[*next]) ++next;
      if (!matched_[at] && next != alike.own.end()) pair_up(*next, at);
    }
  }

  void match_renamed() {
    size_t next = 0;
    for (size_t at = 0; at < wanted_.size(); ++at) {
      if (matched_[at] || !is_element(wanted_[at])) continue;
      while (next < own_.size() && (used_[next] || !is_element(own_[next]->node))) ++next;
      if (next == own_.size()) return;
      const xmlNode* before = own_[next]->node;
      const xmlNode* after = wanted_[at];
      const bool wraps = first_child(after, local_name(before)) || first_child(before, local_name(after));
      const bool same_shape =
          has_child_elements(before) ? has_child_elements(after) : own_text(before) == own_text(after);
      if (!wraps && same_shape) pair_up(next, at);
    }
  }

  const std::vector<const Piece*>& own_;
  const std::vector<const xmlNode*>& wanted_;
  std::vector<const Piece*> matched_;
  std::vector<bool> used_;
};

}  // namespace

std::vector<const Piece*> match_children(const std::vector<const Piece*>& own,
                                         const std::vector<const xmlNode*>& wanted, Strays& strays) {
  const auto alike = [](const Piece* piece, const xmlNode* node) {
    return piece->node->type == node->type && same_text(piece->node->name, node->name);
  };
  return std::ranges::equal(own, wanted, alike) ? own : Matcher(own, wanted).match(strays);
}

std::vector<size_t> moved_positions(const std::vector<const Piece*>& matched, const xmlNode* parent) {
  std::vector<size_t> positions;
  std::vector<const Piece*> pieces;
  for (size_t at = 0; at < matched.size(); ++at) {
    if (!matched[at] || matched[at]->node->parent != parent) continue;
    positions.push_back(at);
    pieces.push_back(matched[at]);
  }
  std::set<size_t> moved(positions.begin(), positions.end());
  for (const size_t stays : longest_rising(pieces)) moved.erase(positions[stays]);
  return {moved.begin(), moved.end()};
}

}  // namespace xsdlift
