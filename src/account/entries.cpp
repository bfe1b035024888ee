// A move is ordinary if each entry that it leaves or enters is no entry in the other document, and lies there in the
// same entry as the node. With lists of `line` and of `shape`:
//
//   /line[1]/price  ->  /line[1]/cost/price     ordinary
//   /shape[1]/@id   ->  /circle[1]/@id          ordinary, if that was the one circle of that shape
//   /line[1]/price  ->  /price                  across entries
//   /line[1]/price  ->  /line[2]/cost/price     to another entry
#include "account/entries.h"

#include <algorithm>

namespace xsdlift::account {
namespace {

bool is_bare_wrapper(const IndexNode& element) {
  const bool may_hold_elements = element.type() ? element.type()->holds_elements() : index::has_child_elements(element);
  return may_hold_elements && !element.text() && std::ranges::all_of(element.attributes(), &IndexNode::is_default);
}

}  // namespace

// In the node's own document, nearest first.
IndexNodes Entries::entries_around(const IndexNode& node) {
  IndexNodes entries;
  for (const IndexNode* each = node.parent(); each->parent(); each = each->parent()) {
    if (rules_.can_repeat(*each)) entries.push_back(each);
  }
  return entries;
}

// Looks at the entries around `node` whose partners are not around its partner.
DifferenceKind Entries::judge_entries_left(const IndexNode& node) {
  const IndexNode& partner = *pairing_.partner(node);
  const IndexNodes around_partner = entries_around(partner);

  DifferenceKind kind = DifferenceKind::kMoved;
  for (const IndexNode* entry : entries_around(node)) {
    const IndexNode* left = pairing_.partner(*entry);
    if (!left || left->contains(partner)) continue;

    IndexNodes around_left = entries_around(*left);
    if (rules_.can_repeat(*left)) around_left.insert(around_left.begin(), left);
    if (around_left != around_partner) kind = DifferenceKind::kMovedAcrossEntries;

    for (const IndexNode* each : around_left) {
      const auto is_rival = [&](const IndexNode* other) { return other != each && &other->path() == &each->path(); };
      if (std::ranges::any_of(around_partner, is_rival)) return DifferenceKind::kMovedToOtherEntry;
    }
  }
  return kind;
}

DifferenceKind Entries::kind_of_move(const IndexNode& source) {
  return std::max(judge_entries_left(source), judge_entries_left(*pairing_.partner(source)));
}

IndexNodes Entries::kept_inside(const IndexNode& element) const {
  IndexNodes kept;
  for (const IndexNode* node = &element + 1; node != &element + element.subtree().size();) {
    const bool has_partner = pairing_.partner(*node) != nullptr;
    if (has_partner && !node->is_comment_or_pi() && !(node->is_attribute() && node->is_default())) kept.push_back(node);
    node += has_partner ? node->subtree().size() : 1;
  }
  return kept;
}

// The first element of its name under its parent that has a partner, or null.
const IndexNode* Entries::kept_namesake(const IndexNode& element) {
  const IndexNodes& namesakes = rules_.namesakes(element);
  const auto [known, is_new] = kept_namesakes_.try_emplace(namesakes[0]);
  if (!is_new) return known->second;
  const auto found = std::ranges::find_if(namesakes, [&](const IndexNode* each) { return pairing_.partner(*each); });
  return known->second = found == namesakes.end() ? nullptr : *found;
}

bool Entries::is_regrouping(const IndexNode& element) {
  if (rules_.namesakes(element).size() == 1) return false;
  if (kept_namesake(element)) return true;

  // It says nothing if it has room for one such node only, and that is or now holds all the others.
  const IndexNodes kept = kept_inside(element);
  const IndexNode* outermost =
      std::ranges::min(kept, {}, [&](const IndexNode* each) { return pairing_.partner(*each); });
  const auto is_held = [&](const IndexNode* each) {
    return pairing_.partner(*outermost)->contains(*pairing_.partner(*each));
  };
  return !std::ranges::all_of(kept, is_held) || (outermost->is_element() && rules_.of(*outermost).occurs.max > 1);
}

const IndexNode* Entries::merged_into(const IndexNode& element) {
  if (pairing_.partner(element) || !is_bare_wrapper(element)) return nullptr;
  const IndexNode* kept = kept_namesake(element);
  const IndexNode* wrapper = kept && is_bare_wrapper(*kept) ? pairing_.partner(*kept) : nullptr;
  return wrapper && rules_.namesakes(*wrapper).size() == 1 ? wrapper : nullptr;
}

}  // namespace xsdlift::account
