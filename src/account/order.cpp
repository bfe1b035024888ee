// The members of an element are the outermost nodes inside it that have a partner. Their order counts:
//  - among those of one path that go to one path, wherever that is;
//  - among the children that the target's content model puts in one repeated group, and in mixed content;
//  - for a child that the model has several places for;
//  - for a comment or processing instruction, unless it goes along with the element beside it.
// Any other new order is free, and is still told. Of an order that differs, the fewest members are named:
//
//   name vehicle id common    ->    name id common vehicle      only vehicle has moved
#include "account/order.h"

#include <algorithm>

#include "base/increasing_subsequence.h"

namespace xsdlift::account {
namespace {

using enum DifferenceKind;

class OrderComparer {
 public:
  OrderComparer(const Pairing& pairing, ChildRules& rules, Differences& differences)
      : pairing_(pairing), rules_(rules), differences_(differences) {}

  void run() {
    // The target goes first, so that what counts is known before the rest is called free.
    for (const IndexNode* document : {&pairing_.target(), &pairing_.source()}) {
      for (const IndexNode& node : document->subtree()) {
        if (node.subtree().size() <= 2) continue;
        members_.clear();
        collect_members(node);
        if (std::ranges::is_sorted(members_, {}, [&](const IndexNode* each) { return partner(*each); })) continue;

        if (partner(node)) compare_lists();
        if (document == &pairing_.target()) {
          compare_groups(node);
        } else if (partner(node)) {
          compare_neighbours();
        }
      }
    }
  }

 private:
  const IndexNode* partner(const IndexNode& node) const { return pairing_.partner(node); }

  void note(DifferenceKind kind, const IndexNode& source) {
    if (noted_.emplace(&source, kind).second) differences_.push_back({kind, &source, partner(source)});
  }

  // An attribute or text that stays with its element has no order.
  void collect_members(const IndexNode& parent) {
    for (const IndexNode& child : parent.children()) {
      if (!partner(child)) {
        collect_members(child);
      } else if (child.is_markup() || !pairing_.is_in_place(child)) {
        members_.push_back(&child);
      }
    }
  }

  // The most of `sources` that are still in order.
  IndexNodes in_order(const IndexNodes& sources) const {
    IndexNodes partners;
    for (const IndexNode* each : sources) partners.push_back(partner(*each));

    IndexNodes found;
    for (const size_t at : longest_increasing_subsequence(partners)) found.push_back(sources[at]);
    return found;
  }

  void compare_lists() {
    std::map<std::pair<const index::IndexPath*, const index::IndexPath*>, size_t> numbers;
    std::vector<IndexNodes> lists;
    for (const IndexNode* each : members_) {
      const IndexNode& source = pairing_.is_source(*each) ? *each : *partner(*each);
      if (source.is_comment_or_pi()) continue;
      const size_t number = numbers.try_emplace({&source.path(), &partner(source)->path()}, lists.size()).first->second;
      (number == lists.size() ? lists.emplace_back() : lists[number]).push_back(&source);
    }

    for (IndexNodes& list : lists) {
      std::ranges::sort(list);
      const IndexNodes staying = in_order(list);
      for (const IndexNode* each : list) {
        if (!std::ranges::binary_search(staying, each)) note(kOutOfListOrder, *each);
      }
    }
  }

  // The source node whose position the child of the target has: its partner, or that of its first member. Null if
  // that position says nothing about order.
  const IndexNode* origin_of(const IndexNode& child) const {
    const auto member = std::ranges::lower_bound(members_, &child);
    if (member == members_.end() || !child.contains(**member) || !pairing_.keeps_anchor(**member)) return nullptr;

    const IndexNode& source = *partner(**member);
    const IndexNode& anchor = pairing_.anchor(source);
    const bool was_unordered = anchor.type() && anchor.type()->is_all_group;
    return was_unordered || (source.is_value() && source.parent() == &anchor) ? nullptr : &source;
  }

  void compare_groups(const IndexNode& parent) {
    using Placed = std::pair<const IndexNode*, const IndexNode*>;  // The origin, and the child.
    const bool is_one_group = parent.is_element() && (parent.text() || !parent.type());
    std::map<const Particle*, std::vector<Placed>> groups;
    for (const IndexNode& child : parent.markup()) {
      const IndexNode* origin = child.is_element() ? origin_of(child) : nullptr;
      const Particle* group = origin && !is_one_group ? rules_.of(child).repeated_group : nullptr;
      if (origin && (group || is_one_group)) groups[group].emplace_back(origin, &child);
    }

    // Members of one list that trade places have been noted already.
    const auto list_of = [](const Placed& each) { return std::pair(&each.first->path(), &each.second->path()); };
    for (const auto& [group, now] : groups) {
      std::vector<Placed> before = now;
      std::ranges::sort(before);
      const auto first = std::ranges::mismatch(now, before, {}, list_of, list_of).in1;
      if (first == now.end()) continue;
      note(kOutOfGroupOrder, *first->first);
      regrouped_.insert(&parent);
    }
  }

  // Where either of two members could be said to have moved, the one of the lower rank stays.
  int rank_of(const IndexNode& source) {
    if (source.is_comment_or_pi()) return 3;
    if (!pairing_.is_in_place(source)) return 2;
    return source.parent()->is_element() && rules_.of(source).occurs.max != 1 ? 1 : 0;
  }

  IndexNodes staying_among(const IndexNodes& sources) {
    IndexNodes staying;
    const auto fits = [&](const IndexNode* source) {
      const auto next = std::ranges::lower_bound(staying, source);
      return (next == staying.begin() || partner(**(next - 1)) < partner(*source)) &&
             (next == staying.end() || partner(*source) < partner(**next));
    };
    for (int rank = 0; rank <= 3; ++rank) {
      IndexNodes fitting;
      for (const IndexNode* each : sources) {
        if (rank_of(*each) == rank && fits(each)) fitting.push_back(each);
      }
      std::ranges::copy(in_order(fitting), std::back_inserter(staying));
      std::ranges::sort(staying);
    }
    return staying;
  }

  // The comments that still stand directly before or after the same element, or beside a comment that does.
  std::unordered_set<const IndexNode*> accompanying_comments(IndexNodes sources) const {
    IndexNodes as_in_target = sources;
    std::ranges::sort(as_in_target, {}, [&](const IndexNode* each) { return partner(*each); });

    std::unordered_set<const IndexNode*> comments;
    for (int direction = 0; direction < 2; ++direction) {
      std::unordered_map<const IndexNode*, const IndexNode*> previous_in_target;
      for (size_t at = 1; at < as_in_target.size(); ++at) previous_in_target[as_in_target[at]] = as_in_target[at - 1];

      bool follows_element = false;
      for (size_t at = 0; at < sources.size(); ++at) {
        const bool keeps_neighbour = at > 0 && previous_in_target[sources[at]] == sources[at - 1];
        follows_element = sources[at]->is_element() || (follows_element && keeps_neighbour);
        if (follows_element && !sources[at]->is_element()) comments.insert(sources[at]);
      }
      std::ranges::reverse(sources);
      std::ranges::reverse(as_in_target);
    }
    return comments;
  }

  void compare_neighbours() {
    IndexNodes sources = members_;
    std::erase_if(sources, [&](const IndexNode* each) { return !each->is_markup() || !pairing_.keeps_anchor(*each); });
    const IndexNodes staying = staying_among(sources);
    const std::unordered_set<const IndexNode*> accompanying = accompanying_comments(sources);

    for (const IndexNode* each : sources) {
      if (std::ranges::binary_search(staying, each)) continue;
      if (each->is_comment_or_pi()) {
        note(accompanying.contains(each) ? kImplied : kOutOfListOrder, *each);
      } else if (pairing_.is_in_place(*each)) {
        const bool is_told = noted_.contains({each, kOutOfListOrder}) || regrouped_.contains(partner(*each)->parent());
        const bool is_free = !rules_.of(*partner(*each)).has_several_places;
        const DifferenceKind kind = is_free ? kOutOfFreeOrder : kOutOfGroupOrder;
        note(is_told ? kImplied : kind, *each);
      }
    }
  }

  const Pairing& pairing_;
  ChildRules& rules_;
  Differences& differences_;
  IndexNodes members_;  // Of the element in hand.
  std::set<std::pair<const IndexNode*, DifferenceKind>> noted_;
  std::unordered_set<const IndexNode*> regrouped_;
};

}  // namespace

void compare_order(const Pairing& pairing, ChildRules& rules, Differences& differences) {
  OrderComparer(pairing, rules, differences).run();
}

}  // namespace xsdlift::account
