// Whole paths are matched, and not single nodes, so that an entry with values of its own settles the doubtful ones.
// Paths of values match if they hold the same values. Each such match then votes for the elements around it.
//
//   /r/line/qty  2, 1200  ->  /r/item/@count  2, 1200      a vote for line -> item
//   /r/line/sku  2, X7    ->  /r/item/sku     2, X7        a vote for line -> item, and one for sku -> sku
#include "account/pair/path_matching.h"

#include <algorithm>
#include <deque>
#include <unordered_map>

#include "account/pair/list_alignment.h"
#include "base/at_most.h"
#include "base/near_miss.h"
#include "base/text.h"

namespace xsdlift::account {
namespace {

constexpr size_t kShortestTellingValue = 4;
constexpr size_t kMostRivals = 64;    // More paths with one value or name say nothing. It keeps the time linear.
constexpr size_t kMostNewLevels = 2;  // That a migration puts in or takes out inside one element.
constexpr double kAlikeNames = 0.5;

// The unpaired nodes at one path.
struct PathGroup {
  size_t number = 0;
  IndexNodes nodes;
  const index::IndexPath* anchor = nullptr;  // In the target.
  PathGroup* parent = nullptr;
  bool has_content = false;   // Values, or nodes that have a partner.
  size_t matched_values = 0;  // Paths, not nodes.
  bool is_matched = false;

  const IndexNode& first() const { return *nodes[0]; }
  std::string_view name() const { return name_of_value(first()); }
};
using PathGroups = std::deque<PathGroup>;

struct Candidate {
  PathGroup* source = nullptr;
  PathGroup* target = nullptr;
  size_t votes = 0;
  size_t close_votes = 0;  // For values, under partners. For elements, from the same depth.
  double score = 0;

  bool is_near() const { return source->anchor == target->anchor; }
  bool has_same_name() const { return source->name() == target->name(); }
  bool are_as_many() const { return source->nodes.size() == target->nodes.size(); }
  size_t shared_values() const { return std::max(votes, close_votes); }
  bool shares_most_values() const { return 2 * shared_values() > std::min(source->nodes.size(), target->nodes.size()); }

  // The @id of an element that goes says nothing of the @id of one that comes.
  bool is_same_field() const {
    return has_same_name() && source->first().is_value() && !(source->parent && target->parent);
  }

  PathMatch match() const {
    const bool is_sure = source->first().is_element() ? has_same_name() || are_as_many() : is_same_field();
    return {.sources = source->nodes, .targets = target->nodes, .has_same_name = has_same_name(), .is_sure = is_sure};
  }
};

// Ordered by the numbers of their groups, so that a tie always goes the same way.
class Candidates {
 public:
  Candidate& of(PathGroup& source, PathGroup& target) {
    return all_.try_emplace({source.number, target.number}, Candidate{&source, &target}).first->second;
  }

  // `score_of` gives 0 for a candidate that is ruled out.
  template <class ScoreOf>
  std::vector<Candidate> ranked(ScoreOf score_of) {
    std::vector<Candidate> ranking;
    for (auto& [numbers, candidate] : all_) {
      candidate.score =
          index::are_comparable(candidate.source->first(), candidate.target->first()) ? score_of(candidate) : 0;
      if (candidate.score > 0) ranking.push_back(candidate);
    }
    std::ranges::stable_sort(ranking, std::greater(), &Candidate::score);
    return ranking;
  }

 private:
  std::map<std::pair<size_t, size_t>, Candidate> all_;
};

double ratio(size_t part, size_t whole) { return static_cast<double>(part) / static_cast<double>(whole); }

// Keeps each group in its best candidate only.
std::vector<Candidate> one_to_one(const std::vector<Candidate>& ranking) {
  std::vector<Candidate> chosen;
  for (const Candidate& each : ranking) {
    if (each.source->is_matched || each.target->is_matched) continue;
    each.source->is_matched = each.target->is_matched = true;
    chosen.push_back(each);
  }
  return chosen;
}

class PathMatcher {
 public:
  PathMatcher(const Pairing& pairing, ChildRules& rules) : pairing_(pairing), rules_(rules) {}

  PathMatches run() {
    sources_ = groups_in(pairing_.source());
    if (sources_.empty()) return {};
    targets_ = groups_in(pairing_.target());

    add_namesakes();
    count_shared_values();
    const std::vector<Candidate> values = values_.ranked(score_of_values);
    for (const Candidate& each : one_to_one(values)) vote_for_elements(each);

    std::vector<Candidate> elements =
        one_to_one(elements_.ranked([&](const Candidate& each) { return score_of(each); }));
    std::ranges::stable_sort(elements, {}, [](const Candidate& each) {
      return std::pair(each.source->first().path().depth, each.target->first().path().depth);
    });

    PathMatches matches;
    for (const Candidate& each : elements) matches.elements.push_back(each.match());
    for (const Candidate& each : values) matches.values.push_back(each.match());
    return matches;
  }

 private:
  const IndexNode& anchor_in_target(const IndexNode& node) const {
    const IndexNode& anchor = pairing_.anchor(node);
    return pairing_.is_source(anchor) ? *pairing_.partner(anchor) : anchor;
  }

  bool is_open(const IndexNode& node) const {
    if (pairing_.partner(node) || !(node.is_markup() || node.is_value())) return false;
    // An empty text is a value only where its element has nothing else to be known by.
    const IndexNode& parent = *node.parent();
    if (node.is_text() && node.value().empty() && (pairing_.partner(parent) || parent.subtree().size() > 2))
      return false;
    return !pairing_.is_inline(node.is_text() ? *node.parent() : node);
  }

  PathGroups groups_in(const IndexNode& document) const {
    PathGroups groups;
    std::map<std::pair<const index::IndexPath*, const index::IndexPath*>, PathGroup*> by_path;
    for (const IndexNode& node : document.subtree().subspan(1)) {
      if (!is_open(node) && !is_open(*node.parent())) continue;
      const index::IndexPath* anchor = &anchor_in_target(node).path();
      PathGroup* parent = is_open(*node.parent()) ? by_path[{node.path().parent, anchor}] : nullptr;
      const bool is_content =
          node.is_attribute() || (node.is_text() && !node.value().empty()) || pairing_.partner(node);
      for (PathGroup* each = parent; each && is_content; each = each->parent) each->has_content = true;
      if (!is_open(node)) continue;

      PathGroup*& group = by_path[{&node.path(), anchor}];
      if (!group) group = &groups.emplace_back(PathGroup{.number = groups.size(), .anchor = anchor, .parent = parent});
      group->nodes.push_back(&node);
    }
    return groups;
  }

  // Paths near each other are candidates without a shared value if they have one name, or if no value could tell.
  void add_namesakes() {
    const auto says_nothing = [](const PathGroup& group) {
      if (group.first().is_element()) return !group.has_content;
      return !group.parent && group.first().is_attribute() && std::ranges::all_of(group.nodes, &IndexNode::is_default);
    };
    std::map<std::pair<const index::IndexPath*, std::string_view>, std::vector<PathGroup*>> named;
    std::map<const index::IndexPath*, std::vector<PathGroup*>> silent;
    for (PathGroup& target : targets_) {
      named[{target.anchor, target.name()}].push_back(&target);
      if (says_nothing(target)) silent[target.anchor].push_back(&target);
    }

    const auto add = [&](PathGroup& source, const std::vector<PathGroup*>& targets) {
      for (PathGroup* target : at_most(kMostRivals, targets))
        (source.first().is_element() ? elements_ : values_).of(source, *target);
    };
    for (PathGroup& source : sources_) {
      add(source, named[{source.anchor, source.name()}]);
      if (says_nothing(source)) add(source, silent[source.anchor]);
    }
  }

  // How often the group has each key under which a value can be recognised: near by, or anywhere.
  std::unordered_map<uint64_t, size_t> keys_of(const PathGroup& group, bool near_by) const {
    std::unordered_map<uint64_t, size_t> counts;
    for (const IndexNode* node : group.nodes) {
      // A value that the target would have in any case is no sign that it came from the source.
      const bool is_default = node->is_attribute() && node->is_default();
      if (node->is_element() || (is_default && !pairing_.is_source(*node))) continue;

      if (near_by) {
        ++counts[hash_of_value(*node) + static_cast<uint64_t>(&anchor_in_target(*node) - &pairing_.target() + 1)];
      } else if (!node->is_default() && !(node->is_value() && is_blank(node->value()))) {
        ++counts[hash_of_value(*node) + (is_distinctive(*node) ? 0 : std::hash<std::string_view>()(group.name()))];
      }
    }
    return counts;
  }

  void count_shared_values() {
    for (const bool near_by : {true, false}) {
      std::unordered_map<uint64_t, std::vector<std::pair<PathGroup*, size_t>>> holders;
      for (PathGroup& target : targets_) {
        for (const auto& [key, count] : keys_of(target, near_by)) holders[key].emplace_back(&target, count);
      }
      for (PathGroup& source : sources_) {
        for (const auto& [key, count] : keys_of(source, near_by)) {
          for (const auto& [target, target_count] : at_most(kMostRivals, holders[key])) {
            Candidate& candidate = values_.of(source, *target);
            (near_by ? candidate.close_votes : candidate.votes) += std::min(count, target_count);
          }
        }
      }
    }
  }

  static double score_of_values(const Candidate& candidate) {
    const size_t source_count = candidate.source->nodes.size();
    const size_t target_count = candidate.target->nodes.size();
    const size_t shared = candidate.shared_values();
    const double names = name_likeness(candidate.source->name(), candidate.target->name());

    const bool has_evidence = candidate.shares_most_values() || (shared > 0 && candidate.has_same_name());
    const bool are_defaults = candidate.source->first().is_default() && candidate.target->first().is_default();
    const bool names_tell = candidate.is_same_field() || (are_defaults && names >= kAlikeNames);
    if (!has_evidence && !(candidate.is_near() && names_tell)) return 0;
    return ratio(shared + candidate.close_votes, std::max(source_count, target_count)) + names +
           (candidate.is_near() ? 1 : 0);
  }

  void vote_for_elements(const Candidate& values) {
    if (!values.source->first().is_value() || !values.shares_most_values()) return;

    std::array<std::vector<PathGroup*>, 2> ancestors;
    for (const size_t side : {0, 1}) {
      for (PathGroup* each = (side == 0 ? values.source : values.target)->parent; each; each = each->parent)
        ++ancestors.at(side).emplace_back(each)->matched_values;
    }

    for (size_t up = 0; up < ancestors[0].size(); ++up) {
      const size_t end = std::min(ancestors[1].size(), up + kMostNewLevels + 1);
      for (size_t other_up = up - std::min(up, kMostNewLevels); other_up < end; ++other_up) {
        // An element whose text became an attribute or a child of another element is not that element.
        const bool holds_text = up == 0 && values.source->first().is_text();
        const bool other_holds_text = other_up == 0 && values.target->first().is_text();
        if (holds_text != other_holds_text && ancestors[0][up]->name() != ancestors[1][other_up]->name()) continue;

        Candidate& candidate = elements_.of(*ancestors[0][up], *ancestors[1][other_up]);
        ++candidate.votes;
        if (up == other_up) ++candidate.close_votes;
      }
    }
  }

  double score_of(const Candidate& elements) const {
    const PathGroup& source = *elements.source;
    const PathGroup& target = *elements.target;
    const size_t matched_values = std::max({source.matched_values, target.matched_values, size_t{1}});
    const bool are_as_many = elements.are_as_many();
    const double names = name_likeness(source.name(), target.name());

    const bool has_evidence = 2 * elements.votes > matched_values;
    const bool are_empty_and_alike = !source.has_content && !target.has_content &&
                                     ((are_as_many && !source.parent && !target.parent) || names >= kAlikeNames);
    if (!has_evidence && !are_empty_and_alike && !(elements.is_near() && elements.has_same_name())) return 0;

    const bool repeat_alike = rules_.can_repeat(source.first()) == rules_.can_repeat(target.first());
    return ratio(4 * elements.votes + elements.close_votes, matched_values) + (elements.has_same_name() ? 6 : names) +
           (repeat_alike ? 2 : 0) + (are_as_many ? 1 : 0) + (elements.is_near() ? 1 : 0);
  }

  const Pairing& pairing_;
  ChildRules& rules_;
  PathGroups sources_;
  PathGroups targets_;
  Candidates values_;
  Candidates elements_;
};

}  // namespace

bool is_distinctive(const IndexNode& value) {
  const std::string_view text = trim(value.value());
  return text.size() >= kShortestTellingValue && text != "true" && text != "false";
}

PathMatches match_paths(const Pairing& pairing, ChildRules& rules) { return PathMatcher(pairing, rules).run(); }

}  // namespace xsdlift::account
