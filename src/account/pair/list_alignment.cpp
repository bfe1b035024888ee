// As in a patience diff, what is unique is paired first, and the rest between those pairs. A member is known by its
// features: the values inside it, with and without their names. A feature that only one list has is ignored.
//
//   source  {id=1 qty=2} {id=2 qty=2} {id=3 qty=5}
//   target               {id=2 qty=2} {id=3 qty=7}
//
// id=2 and id=3 each have one holder on each side, and pair those. The first member is left over.
#include "account/pair/list_alignment.h"

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "base/increasing_subsequence.h"
#include "base/text.h"

namespace xsdlift::account {
namespace {

constexpr size_t kNoPartner = SIZE_MAX;
constexpr size_t kMostCells = 4096;  // Of the table for one gap. It keeps the time linear.
constexpr ptrdiff_t kFeaturesOfOneValue = 2;

uint64_t mixed(uint64_t hash) { return (hash ^ (hash >> 29)) * 0x9E3779B97F4A7C15; }

struct ListMember {
  std::vector<uint64_t> features;  // Sorted.
  uint64_t content = 0;            // A hash of them all.
  size_t partner = kNoPartner;
};
using MemberNumbers = std::vector<size_t>;

ListMember member_for(const IndexNode& node) {
  ListMember member;
  member.features.reserve(2 * node.subtree().size());
  for (const IndexNode& each : node.subtree()) {
    if (each.kind() == index::NodeKind::kNamespace || (each.is_element() && each.subtree().size() > 1)) continue;
    const uint64_t value = hash_of_value(each);
    member.features.push_back(mixed(value + std::hash<std::string_view>()(name_of_value(each))));
    if (!each.is_element()) member.features.push_back(value);
  }
  std::ranges::sort(member.features);
  return member;
}

ptrdiff_t likeness(const ListMember& source, const ListMember& target) {
  ptrdiff_t shared = 0;
  auto other = target.features.begin();
  for (const uint64_t feature : source.features) {
    while (other != target.features.end() && *other < feature) ++other;
    if (other == target.features.end() || *other != feature) continue;
    ++shared;
    ++other;
  }
  return shared;
}

class ListAligner {
 public:
  ListAligner(const IndexNodes& sources, const IndexNodes& targets) {
    for (const IndexNode* node : sources) sources_.push_back(member_for(*node));
    for (const IndexNode* node : targets) targets_.push_back(member_for(*node));
  }

  // For each source, the number of its target.
  MemberNumbers run(Unlike unlike) {
    const bool may_keep_positions = unlike == Unlike::kPairedByPosition && sources_.size() == targets_.size();
    if (may_keep_positions && keeps_all_in_position()) return numbers_below(sources_.size());

    keep_shared_features();
    join_by_unique_features();
    for (const auto& [sources, targets] : gaps()) join_most_alike(sources, targets);
    join_equal(unpaired(sources_), unpaired(targets_));
    if (unlike == Unlike::kPairedByPosition) {
      for (const auto& [sources, targets] : gaps()) {
        for (size_t at = 0; at < std::min(sources.size(), targets.size()); ++at) join(sources[at], targets[at]);
      }
    }

    MemberNumbers partners;
    for (const ListMember& each : sources_) partners.push_back(each.partner);

    // In a list whose values were all converted, one may by chance have become what its neighbour was.
    const MemberNumbers positions = numbers_below(sources_.size());
    return may_keep_positions && score(positions) >= score(partners) ? positions : partners;
  }

 private:
  struct Holders {
    std::array<size_t, 2> count{};
    std::array<size_t, 2> last{kNoPartner, kNoPartner};
  };

  static MemberNumbers numbers_below(size_t count) {
    MemberNumbers numbers(count);
    std::iota(numbers.begin(), numbers.end(), 0);
    return numbers;
  }

  static MemberNumbers unpaired(const std::vector<ListMember>& members, size_t begin = 0, size_t end = SIZE_MAX) {
    MemberNumbers numbers;
    for (size_t at = begin; at < std::min(end, members.size()); ++at) {
      if (members[at].partner == kNoPartner) numbers.push_back(at);
    }
    return numbers;
  }

  void join(size_t source, size_t target) {
    if (sources_[source].partner != kNoPartner || targets_[target].partner != kNoPartner) return;
    sources_[source].partner = target;
    targets_[target].partner = source;
  }

  bool keeps_all_in_position() const {
    return std::ranges::equal(sources_, targets_, [](const ListMember& source, const ListMember& target) {
      return std::ranges::includes(target.features, source.features);
    });
  }

  void note_holder(uint64_t feature, size_t side, size_t member) {
    Holders& holders = holders_[feature];
    if (std::exchange(holders.last.at(side), member) != member) ++holders.count.at(side);
  }

  void keep_shared_features() {
    const std::array lists{&sources_, &targets_};
    for (size_t side = 0; side < lists.size(); ++side) {
      for (size_t at = 0; at < lists.at(side)->size(); ++at) {
        for (const uint64_t feature : (*lists.at(side))[at].features) note_holder(feature, side, at);
      }
    }

    for (size_t side = 0; side < lists.size(); ++side) {
      for (size_t at = 0; at < lists.at(side)->size(); ++at) {
        ListMember& member = (*lists.at(side))[at];
        std::erase_if(member.features, [&](uint64_t feature) { return holders_[feature].count.at(1 - side) == 0; });
        for (const uint64_t feature : member.features) member.content = mixed(member.content + feature);
        if (!member.features.empty()) note_holder(member.content, side, at);
      }
    }
  }

  // The one target that has the feature, if one source has it too.
  size_t only_target_with(uint64_t feature) {
    const Holders& holders = holders_[feature];
    return holders.count == std::array<size_t, 2>{1, 1} ? holders.last[1] : kNoPartner;
  }

  void join_by_unique_features() {
    for (size_t source = 0; source < sources_.size(); ++source) {
      const size_t target = only_target_with(sources_[source].content);
      if (target != kNoPartner) join(source, target);
    }

    std::vector<std::tuple<ptrdiff_t, size_t, size_t>> candidates;
    for (const size_t source : unpaired(sources_)) {
      std::map<size_t, size_t> votes;
      for (const uint64_t feature : sources_[source].features) ++votes[only_target_with(feature)];
      votes.erase(kNoPartner);
      if (votes.empty()) continue;

      const size_t target = std::ranges::max_element(votes, {}, [](const auto& each) { return each.second; })->first;
      const ptrdiff_t shared = likeness(sources_[source], targets_[target]);
      const ptrdiff_t fewest = std::min(std::ssize(sources_[source].features), std::ssize(targets_[target].features));
      if (2 * shared >= fewest) candidates.emplace_back(-shared, source, target);
    }
    std::ranges::sort(candidates);
    for (const auto& [rank, source, target] : candidates) join(source, target);
  }

  // The unpaired members between each two pairs that keep their order.
  std::vector<std::pair<MemberNumbers, MemberNumbers>> gaps() const {
    MemberNumbers paired_targets;
    for (const ListMember& each : sources_) {
      if (each.partner != kNoPartner) paired_targets.push_back(each.partner);
    }

    std::vector<std::pair<MemberNumbers, MemberNumbers>> found;
    size_t source_begin = 0;
    size_t target_begin = 0;
    const auto end_gap = [&](size_t source_end, size_t target_end) {
      MemberNumbers sources = unpaired(sources_, std::exchange(source_begin, source_end), source_end);
      MemberNumbers targets = unpaired(targets_, std::exchange(target_begin, target_end), target_end);
      if (!sources.empty() && !targets.empty()) found.emplace_back(std::move(sources), std::move(targets));
    };
    for (const size_t at : longest_increasing_subsequence(paired_targets))
      end_gap(targets_[paired_targets[at]].partner, paired_targets[at]);
    end_gap(sources_.size(), targets_.size());
    return found;
  }

  // The pairs in order that share the most features, as for a longest common subsequence.
  void join_most_alike(const MemberNumbers& sources, const MemberNumbers& targets) {
    if (sources.size() * targets.size() > kMostCells) return join_equal_in_order(sources, targets);

    std::vector best(sources.size() + 1, std::vector<ptrdiff_t>(targets.size() + 1));
    const auto if_joined = [&](size_t row, size_t column) {
      const ListMember& source = sources_[sources[row]];
      const ListMember& target = targets_[targets[column]];
      const ptrdiff_t shared = likeness(source, target);
      const ptrdiff_t bonus = source.content == target.content ? 1 : 0;
      return shared == 0 ? -1 : 2 * shared + bonus + best[row + 1][column + 1];
    };
    for (size_t row = sources.size(); row-- > 0;) {
      for (size_t column = targets.size(); column-- > 0;)
        best[row][column] = std::max({if_joined(row, column), best[row + 1][column], best[row][column + 1]});
    }

    for (size_t row = 0, column = 0; row < sources.size() && column < targets.size();) {
      if (best[row][column] == if_joined(row, column)) {
        join(sources[row++], targets[column++]);
      } else if (best[row][column] == best[row + 1][column]) {
        ++row;
      } else {
        ++column;
      }
    }
  }

  // Right if one list is the other with members left out.
  void join_equal_in_order(const MemberNumbers& sources, const MemberNumbers& targets) {
    for (size_t row = 0, column = 0; row < sources.size() && column < targets.size();) {
      const ListMember& source = sources_[sources[row]];
      const bool is_equal = !source.features.empty() && source.content == targets_[targets[column]].content;
      if (is_equal) join(sources[row], targets[column]);

      const ptrdiff_t spare_sources = std::ssize(sources) - std::ssize(targets) - static_cast<ptrdiff_t>(row - column);
      if (is_equal || spare_sources >= 0) ++row;
      if (is_equal || spare_sources <= 0) ++column;
    }
  }

  void join_equal(const MemberNumbers& sources, const MemberNumbers& targets) {
    std::unordered_map<uint64_t, MemberNumbers> waiting;
    for (size_t at = targets.size(); at-- > 0;) waiting[targets_[targets[at]].content].push_back(targets[at]);
    for (const size_t source : sources) {
      MemberNumbers& equal = waiting[sources_[source].content];
      if (equal.empty() || sources_[source].features.empty()) continue;
      join(source, equal.back());
      equal.pop_back();
    }
  }

  // A member that is left over or out of order costs as much as one value that differs.
  ptrdiff_t score(const MemberNumbers& partners) const {
    ptrdiff_t shared = 0;
    MemberNumbers paired_targets;
    for (size_t source = 0; source < partners.size(); ++source) {
      if (partners[source] == kNoPartner) continue;
      shared += likeness(sources_[source], targets_[paired_targets.emplace_back(partners[source])]);
    }
    return shared + kFeaturesOfOneValue * std::ssize(longest_increasing_subsequence(paired_targets));
  }

  std::vector<ListMember> sources_;
  std::vector<ListMember> targets_;
  std::unordered_map<uint64_t, Holders> holders_;
};

}  // namespace

uint64_t hash_of_value(const IndexNode& node) {
  std::string_view value = node.is_element() ? "" : trim(node.value());
  if (node.type() && node.type()->is_name()) value.remove_prefix(value.find_last_of(":}") + 1);
  return std::hash<std::string_view>()(value) + (node.is_comment_or_pi() ? static_cast<uint64_t>(node.kind()) : 0);
}

std::string_view name_of_value(const IndexNode& node) { return (node.is_text() ? *node.parent() : node).name().local; }

NodePairs align_lists(const IndexNodes& sources, const IndexNodes& targets, Unlike unlike) {
  NodePairs pairs;
  const MemberNumbers partners = ListAligner(sources, targets).run(unlike);
  for (size_t source = 0; source < sources.size(); ++source) {
    if (partners[source] != kNoPartner) pairs.emplace_back(sources[source], targets[partners[source]]);
  }
  return pairs;
}

}  // namespace xsdlift::account
