// Version 1 paired some nodes otherwise, so a line is also taken for the differences that say the same or less:
//
//   dropped /r/a, and added /r/b      accept that a moves to b, with any change inside it
//   moved /r/a/x to /r/b/x            accepts that a is renamed to b
//   moved /r/@a to /r/c/@b            accepts that @a is dropped where @b is added with the same value
//
// It had no line for a parent that comes or goes, the DOCTYPE, the place of a comment or a prefix in a string, so these
// pass. What it overlooked does not: a move to another entry of the same list, a list that is reordered as it moves,
// and a QName that stands for something else.
#include "account/version_1.h"

#include <algorithm>

#include "account/difference_text.h"
#include "base/text.h"

namespace xsdlift::account {
namespace {

constexpr size_t kMostPathsTried = 100;  // It keeps the time linear.

}  // namespace

const std::string& Version1Lines::path_of(const IndexNode& node) {
  if (const auto known = paths_.find(&node.path()); known != paths_.end()) return known->second;
  if (!node.parent()) return paths_[&node.path()];

  const validate::SchemaValidator* checker = account_.document_of(node).checker();
  const std::string_view ns = node.name().ns;
  const bool is_plain =
      node.is_element() ? ns == node.parent()->name().ns || (checker && checker->has_namespace(ns)) : ns.empty();
  std::string path = path_of(*node.parent()) + "/" + step_of(node, !is_plain);
  return paths_[&node.path()] = std::move(path);
}

bool Version1Lines::has(Verb verb, const std::string& path, const std::string& detail) const {
  const std::vector<const ListedValues*> found = list_.find({.path = path, .verb = verb, .detail = detail}, migration_);
  return std::ranges::any_of(found, [](const ListedValues* each) { return each->values.empty(); });
}

bool Version1Lines::has_line_below(Verb verb, const std::string& path, std::string_view detail_start) const {
  return std::ranges::any_of(list_.lines(), [&](const auto& listed) {
    const AccountLine& line = listed.first;
    return (line.step.empty() || line.step == migration_) && line.verb == verb &&
           (line.path + "/").starts_with(path + "/") && (line.detail + "/").starts_with(detail_start);
  });
}

// Whether version 1 may have found no partner for it.
bool Version1Lines::has_new_path(const IndexNode& node) {
  const IndexNode* partner = pairing_.partner(node);
  return !partner || path_of(node) != path_of(*partner);
}

bool Version1Lines::has_dropped(const IndexNode& source) {
  if (has(Verb::kDropped, path_of(source), source.is_default() ? "by default" : "")) return true;
  return has_new_path(*source.parent()) && has_dropped(*source.parent());
}

bool Version1Lines::has_added(const IndexNode& target) {
  if (has(Verb::kAdded, path_of(target))) return true;

  // It took any value of the operator's, and any empty element, for one that needs no approval.
  const IndexNode* value = target.is_element() ? target.text() : &target;
  const bool is_supplied = !value || account_.supplied_values.contains(value->value());
  if (is_supplied && has(Verb::kAdded, path_of(target), "from the operator")) return true;
  const bool is_forced = !value || allows_one_value(*value, account_.rules);
  if (is_forced && has(Verb::kAdded, path_of(target), "from the schema")) return true;

  return target.is_default() || (has_new_path(*target.parent()) && has_added(*target.parent()));
}

bool Version1Lines::has_move(const IndexNode& source, const IndexNode& target) {
  const std::string new_name = step_of(target, source.name().local == target.name().local);
  if (has(Verb::kRenamed, path_of(source), "to " + new_name)) return true;

  // A text was called by its element, unless that stayed.
  for (const IndexNode* from : {&source, source.is_text() ? source.parent() : &source}) {
    for (const IndexNode* to : {&target, target.is_text() ? target.parent() : &target}) {
      if (has(Verb::kMoved, path_of(*from), "to " + path_of(*to))) return true;
    }
  }
  if (source.is_element() && has_line_below(Verb::kMoved, path_of(source), "to " + path_of(target) + "/")) return true;

  // It goes along with its parent.
  const bool keeps_name = source.kind() == target.kind() && source.name().local == target.name().local;
  if (!keeps_name || path_of(*source.parent()) == path_of(*target.parent())) return false;
  if (source.is_attribute() && has(Verb::kMoved, path_of(*source.parent()) + "/@*", "to " + path_of(*target.parent())))
    return true;
  return has(Verb::kMoved, path_of(*source.parent()), "to " + path_of(*target.parent())) ||
         has(Verb::kRenamed, path_of(*source.parent()), "to " + step_of(*target.parent(), false));
}

// Pairs anew the nodes whose fate the list does not have, where it has a move between two that hold the same values.
void Version1Lines::find_listed_moves() {
  const auto is_open = [&](const IndexNode& node) {
    const IndexNode* partner = pairing_.partner(node);
    if (!node.is_element() && !node.is_value()) return false;
    if (!partner) return true;
    if (!has_new_path(node)) return false;
    return !(pairing_.is_source(node) ? has_move(node, *partner) : has_move(*partner, node));
  };
  const auto values_in = [](const IndexNode& node) {
    uint64_t hash = 0;
    for (const IndexNode& each : node.subtree()) hash += each.is_value() ? stable_hash(each.value()) : 0;
    return hash;
  };

  std::map<uint64_t, std::map<const index::IndexPath*, IndexNodes>> open_targets;
  for (const IndexNode& each : pairing_.target().subtree()) {
    if (is_open(each)) open_targets[values_in(each)][&each.path()].push_back(&each);
  }
  for (const IndexNode& source : pairing_.source().subtree()) {
    if (!is_open(source)) continue;
    auto& by_path = open_targets[values_in(source)];
    if (by_path.size() > kMostPathsTried) continue;
    for (auto& [path, targets] : by_path) {
      if (targets.empty() || !has_move(source, *targets.back())) continue;
      for (const IndexNode* moved : {&source, targets.back()}) {
        for (const IndexNode& each : moved->subtree()) listed_as_moved_->insert(&each);
      }
      targets.pop_back();
      break;
    }
  }
}

bool Version1Lines::is_listed_as_moved(const IndexNode& node) {
  if (!listed_as_moved_) {
    listed_as_moved_.emplace();
    find_listed_moves();
  }
  const auto is_moved = [&](const IndexNode* each) { return listed_as_moved_->contains(each); };
  return is_moved(&node) || (node.subtree().size() == 2 && is_moved(&node + 1));
}

// Whether the list lets the node, or an element around it, be dropped and another be added in its place.
bool Version1Lines::is_in_replaced_element(const IndexNode& source) {
  for (const IndexNode* each = &source; each->parent(); each = each->parent()) {
    const IndexNode* partner = pairing_.partner(*each);
    if (partner && has(Verb::kDropped, path_of(*each)) && has_added(*partner)) return true;
  }
  return false;
}

// Where entries only trade the values at one path, version 1 said that they move, and that their other values change.
bool Version1Lines::has_swapped_values(const IndexNode& source) {
  const auto [known, is_new] = swaps_.try_emplace(&source.path(), false);
  if (!is_new) return known->second;

  bool has_moved_entry = false;
  for (const IndexNode* each = source.parent(); each->is_element(); each = each->parent()) {
    has_moved_entry = has_moved_entry || (has(Verb::kMoved, path_of(*each), "in its list") &&
                                          has_line_below(Verb::kRewritten, path_of(*each), ""));
  }

  std::multiset<std::string_view> before;
  std::multiset<std::string_view> after;
  for (const Difference& each : account_.differences) {
    if (each.kind != DifferenceKind::kRewritten || &each.source->path() != &source.path()) continue;
    before.insert(each.source->value());
    after.insert(each.target->value());
  }
  return known->second = has_moved_entry && before == after;
}

bool Version1Lines::accepts(const Difference& difference) {
  using enum DifferenceKind;
  const IndexNode* source = difference.source;
  const IndexNode* target = difference.target;
  const DifferenceRule& rule = rule_for(difference.kind);

  // An empty text was no node.
  const auto is_no_node = [](const IndexNode& node) { return node.is_text() && node.value().empty(); };
  const auto has_gone = [&] { return is_no_node(*source) || has_dropped(*source) || is_listed_as_moved(*source); };
  const auto has_come = [&] { return is_no_node(*target) || has_added(*target) || is_listed_as_moved(*target); };
  const auto is_replaced = [&] { return has_gone() && has_come(); };

  if (source && source->kind() == index::NodeKind::kNamespace) return true;
  if (is_in_replaced_element(account_.place_in_source(difference))) return true;
  if (difference.kind == kRewritten && has_swapped_values(*source)) return true;

  switch (difference.kind) {
    case kDropped:
    case kDroppedDefault:
    case kInlineDropped:
      return has_gone();
    case kAdded:
    case kInlineAdded:
      return target->kind() == index::NodeKind::kDoctype || has_come();
    case kLeftToDefault:
      return has(rule.verb, path_of(*source), std::string(rule.detail)) || has_dropped(*source);
    case kRewritten:
    case kRewrittenDefault:
    case kRespelled:
      return source->kind() == index::NodeKind::kDoctype || is_replaced() ||
             has(rule.verb, path_of(source->is_text() ? *source->parent() : *source), std::string(rule.detail));
    case kRenamed:
    case kMoved:
    case kMovedAcrossEntries:
      return source->is_comment_or_pi() || has_move(*source, *target) || is_replaced();
    case kMovedToOtherEntry:
      return (path_of(*source) == path_of(*target) && has_move(*source, *target)) || is_replaced();
    case kMerged:
      return has_line_below(Verb::kMoved, path_of(*source), "") ||
             has_line_below(Verb::kRenamed, path_of(*source), "") || has_dropped(*source);
    case kSplit:
      return true;
    case kMovedInText:
      return source->is_comment_or_pi() ||
             has(Verb::kMoved, path_of(pairing_.anchor(*source)) + "/text()", "among the elements");
    case kOutOfListOrder:
      return source->is_comment_or_pi() || has(Verb::kMoved, path_of(*source), "in its list") || is_replaced() ||
             !pairing_.keeps_anchor(*source);
    case kOutOfGroupOrder:
      return !pairing_.is_in_place(*source) ||
             has_line_below(Verb::kMoved, path_of(*source->parent()), "among its siblings");
    default:
      return false;
  }
}

}  // namespace xsdlift::account
