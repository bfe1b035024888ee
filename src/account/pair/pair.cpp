// 1. From the top down, the children of two partners are paired by their local names (list_alignment).
// 2. What is left has another name or place. Elements are paired by the paths that match (path_matching), and step 1
//    goes on inside them.
// 3. Elements that came or went inside running text are proposed as inline.
// 4. The values that are left are paired by the paths that match.
//
//   <r><line><qty>2</qty></line></r>    ->    <r><item count="2"/></r>
//
// Step 1 pairs r with r, step 2 line with item, and step 4 the text of qty with @count. qty has no partner.
#include "account/pair/pair.h"

#include <algorithm>

#include "account/pair/list_alignment.h"
#include "account/pair/path_matching.h"
#include "account/running_text.h"

namespace xsdlift::account {
namespace {

// One path can become several, and each round finds one of them.
constexpr int kMostRounds = 12;
constexpr ptrdiff_t kFewSiblings = 16;

bool sorts_by_name(const IndexNode* a, const IndexNode* b) {
  return a->kind() != b->kind() ? a->kind() < b->kind() : a->name().local < b->name().local;
}

class Pairer {
 public:
  Pairer(Pairing& pairing, ChildRules& rules) : pairing_(pairing), rules_(rules) {}

  void run(const IndexNode& source_root, const IndexNode& target_root) {
    join(source_root, target_root);
    pair_children(pairing_.source(), pairing_.target());

    PathMatches matches = match_paths(pairing_, rules_);
    for (int round = 0; round < kMostRounds && !matches.elements.empty(); ++round) {
      const size_t joined_before = joined_;
      pair_paths(matches.elements);
      if (joined_ == joined_before) break;
      matches = match_paths(pairing_, rules_);
    }

    for (const IndexNode* text : open_texts_) propose_inline_elements(*text);
    pair_paths(matches.values);
    for (const IndexNode* text : open_texts_) pairing_.join(*text, *pairing_.partner(*text->parent())->text());
  }

 private:
  void join(const IndexNode& source, const IndexNode& target) {
    if (pairing_.partner(source) || pairing_.partner(target)) return;
    pairing_.join(source, target);
    ++joined_;
    if (!source.is_element()) return;

    if (source.text() && target.text()) pair_texts(*source.text(), *target.text());
    pair_children(source, target);

    // The only child of its name may have taken over what its parent held, or the other way round.
    if (is_only_child_of_unpaired(source) && has_unpaired_children(target)) pair_children(*source.parent(), target);
    if (is_only_child_of_unpaired(target) && has_unpaired_children(source)) pair_children(source, *target.parent());
  }

  bool is_only_child_of_unpaired(const IndexNode& element) {
    if (pairing_.partner(*element.parent())) return false;
    const IndexNode::Siblings siblings = element.parent()->markup();
    const bool has_few_siblings = std::ranges::next(siblings.begin(), kFewSiblings, siblings.end()) == siblings.end();
    return has_few_siblings && rules_.namesakes(element).size() == 1;
  }

  bool has_unpaired_children(const IndexNode& parent) const {
    return std::ranges::any_of(parent.children(), [&](const IndexNode& child) { return !pairing_.partner(child); });
  }

  void pair_lists(const IndexNodes& sources, const IndexNodes& targets, Unlike unlike) {
    if (sources.empty() || targets.empty()) return;
    for (const auto& [source, target] : align_lists(sources, targets, unlike)) join(*source, *target);
  }

  IndexNodes unpaired(std::span<const IndexNode* const> nodes) const {
    IndexNodes found;
    std::ranges::copy_if(nodes, std::back_inserter(found), [&](const IndexNode* each) { return is_open(*each); });
    return found;
  }

  bool is_open(const IndexNode& node) const {
    return !pairing_.partner(node) && !pairing_.is_inline(node.is_text() ? *node.parent() : node);
  }

  void add_unpaired_children(const IndexNode& parent, IndexNodes& children) const {
    for (const IndexNode& child : parent.children()) {
      if (!child.is_text() && !pairing_.partner(child)) children.push_back(&child);
    }
  }

  void pair_children(const IndexNode& source, const IndexNode& target) {
    IndexNodes sources;
    add_unpaired_children(source, sources);
    pair_with_children(std::move(sources), target);
  }

  void pair_with_children(IndexNodes sources, const IndexNode& target) {
    if (sources.empty()) return;
    IndexNodes targets;
    add_unpaired_children(target, targets);
    for (IndexNodes* nodes : {&sources, &targets}) {
      if (!std::ranges::is_sorted(*nodes, sorts_by_name)) std::ranges::stable_sort(*nodes, sorts_by_name);
    }

    for (auto next = sources.begin(); next != sources.end();) {
      const auto end = std::upper_bound(next, sources.end(), *next, sorts_by_name);
      const auto [first_target, targets_end] = std::equal_range(targets.begin(), targets.end(), *next, sorts_by_name);
      pair_namesakes({next, end}, {first_target, targets_end});
      next = end;
    }
  }

  // Whether one wrapper has as many children as several had together, and more than any one of them.
  static bool looks_merged(std::span<const IndexNode* const> wrappers, const IndexNode& merged) {
    const ptrdiff_t count = std::ranges::distance(merged.markup());
    ptrdiff_t together = 0;
    for (const IndexNode* each : wrappers) {
      const ptrdiff_t own = std::ranges::distance(each->markup());
      if (each->text() || !each->attributes().empty() || own == count) return false;
      together += own;
    }
    return together == count;
  }

  // A text that is empty on one side may have moved, and one that differs may have lost or gained markup.
  void pair_texts(const IndexNode& source, const IndexNode& target) {
    if (source.value().empty() == target.value().empty()) pairing_.join(source, target);
    if (source.value() != target.value()) open_texts_.push_back(&source);
  }

  void pair_namesakes(std::span<const IndexNode* const> sources, std::span<const IndexNode* const> targets) {
    if (sources.size() == 1 && targets.size() == 1) return join(*sources[0], *targets[0]);
    if (targets.size() == 1 && looks_merged(sources, *targets[0])) {
      IndexNodes children;
      for (const IndexNode* each : sources) add_unpaired_children(*each, children);
      pair_with_children(std::move(children), *targets[0]);
      return join(*sources.back(), *targets[0]);
    }

    std::map<std::string_view, std::pair<IndexNodes, IndexNodes>> by_namespace;
    for (const IndexNode* each : sources) by_namespace[each->name().ns].first.push_back(each);
    for (const IndexNode* each : targets) by_namespace[each->name().ns].second.push_back(each);
    for (const auto& [ns, lists] : by_namespace) pair_lists(lists.first, lists.second, Unlike::kPairedByPosition);
    if (by_namespace.size() > 1) pair_lists(unpaired(sources), unpaired(targets), Unlike::kPairedByPosition);
  }

  // The nearest go first: those under partners, and then those under ever more distant ancestors that are partners.
  void pair_paths(const std::vector<PathMatch>& matches) {
    uint32_t deepest = 0;
    for (const PathMatch& each : matches) {
      pair_by_ancestor(unpaired(each.sources), unpaired(each.targets), std::nullopt,
                       each.is_sure ? Unlike::kPairedByPosition : Unlike::kLeft);
      deepest = std::max(deepest, each.targets[0]->path().depth);
    }
    for (uint32_t depth = deepest; depth-- > 0;) {
      for (const PathMatch& each : matches) {
        if (depth >= each.targets[0]->path().depth) continue;
        pair_by_ancestor(recognisable(each.sources, each), recognisable(each.targets, each), depth, Unlike::kLeft);
      }
    }
  }

  // Far away, a "1" that came is not a "1" that went.
  IndexNodes recognisable(const IndexNodes& nodes, const PathMatch& match) const {
    IndexNodes found = unpaired(nodes);
    std::erase_if(found, [&](const IndexNode* each) {
      return each->is_default() || !(each->is_element() || match.has_same_name || is_distinctive(*each));
    });
    return found;
  }

  // Pairs the nodes that have one anchor in the target; or, with a depth, whose anchors have one ancestor there.
  void pair_by_ancestor(const IndexNodes& sources, const IndexNodes& targets, std::optional<uint32_t> depth,
                        Unlike unlike) {
    if (sources.empty() || targets.empty()) return;
    const auto ancestor_of = [&](const IndexNode* anchor) {
      while (depth && anchor->path().depth > *depth) anchor = anchor->parent();
      return anchor;
    };

    std::map<const IndexNode*, std::pair<IndexNodes, IndexNodes>> lists;
    for (const IndexNode* each : sources)
      lists[ancestor_of(pairing_.partner(pairing_.anchor(*each)))].first.push_back(each);
    for (const IndexNode* each : targets) lists[ancestor_of(&pairing_.anchor(*each))].second.push_back(each);
    for (const auto& [ancestor, both] : lists) pair_lists(both.first, both.second, unlike);
  }

  void propose_inline_elements(const IndexNode& source_text) {
    const IndexNode& source = *source_text.parent();
    const IndexNode& target = *pairing_.partner(source);
    const bool has_lost_markup = source_text.value().size() < target.text()->value().size();
    const IndexNode& marked_up = has_lost_markup ? source : target;
    const IndexNodes found = inline_elements(marked_up, (has_lost_markup ? target : source).text()->value());
    if (found.empty()) return;

    for (const IndexNode* element : found) {
      for (const IndexNode& each : element->subtree()) {
        if (each.is_element()) pairing_.propose_inline(each);
      }
    }
    pairing_.join(source_text, *target.text());
  }

  // The children whose text must be taken in to make `plain` of the text of `parent`. Empty if none will do.
  IndexNodes inline_elements(const IndexNode& parent, std::string_view plain) const {
    const auto is_unpaired = [&](const IndexNode& element) { return !pairing_.partner(element); };
    IndexNodes found;
    for (const IndexNode& child : parent.markup()) {
      if (!plain.starts_with(child.text_before())) return {};
      plain.remove_prefix(child.text_before().size());
      if (!child.is_element() || !is_unpaired(child)) continue;

      const std::string inside = RunningText(child, is_unpaired).characters;
      if (inside.empty() || !plain.starts_with(inside)) continue;
      plain.remove_prefix(inside.size());
      found.push_back(&child);
    }
    return plain == parent.value() ? found : IndexNodes{};
  }

  Pairing& pairing_;
  ChildRules& rules_;
  IndexNodes open_texts_;  // Of the source. Their elements are partners, and both have a text.
  size_t joined_ = 0;
};

}  // namespace

Pairing pair_nodes(const IndexedDocument& source, const IndexedDocument& target, ChildRules& rules) {
  Pairing pairing(source, target);
  Pairer(pairing, rules).run(source.root(), target.root());
  return pairing;
}

}  // namespace xsdlift::account
