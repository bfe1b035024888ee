#include "account/round_trip.h"

#include <algorithm>

#include "account/rules.h"

namespace xsdlift::account {
namespace {

using enum DifferenceKind;

bool is_about_order(const Difference& difference) {
  return difference.kind == kOutOfListOrder || difference.kind == kOutOfGroupOrder;
}

// Equal for the same path in two documents. A text counts as its element.
std::vector<std::string_view> names_on_path(const IndexNode& node) {
  std::vector<std::string_view> names;
  for (const IndexNode* each = node.is_text() ? node.parent() : &node; each; each = each->parent())
    names.push_back(each->name().local);
  return names;
}

// Whether a value has moved away from the declaration of a prefix that it still spells.
bool leaves_declaration(const Difference& difference, const Pairing& pairing) {
  const IndexNode* source = difference.source;
  const IndexNode* target = difference.target;
  const auto is_left = [&](std::string_view prefix) {
    const IndexNode* before = source->declaration_of_prefix(prefix);
    const IndexNode* after = target ? target->declaration_of_prefix(prefix) : nullptr;
    return before && (!after || pairing.partner(*before->parent()) != after->parent());
  };
  if (source && source->kind() == index::NodeKind::kNamespace) return is_left(source->prefix());

  const bool is_same_text = difference.kind == kRewritten && source->value() == target->value();
  return is_same_text && std::ranges::any_of(xml::prefixes_in(source->value()), is_left);
}

// What the new schema forced on the way there, and so no way back can know.
class ForcedChanges {
 public:
  explicit ForcedChanges(const Account& forward) {
    for (const Difference& each : forward.differences) {
      if (each.kind == kOutOfFreeOrder || each.kind == kMergedWrappers) reordered_.insert(each.source->parent());
      if (each.kind == kMergedWrappers) merged_.emplace(each.source->parent(), &each.source->path());
    }
  }

  bool explain(const Difference& loss) const {
    const IndexNode& node = *loss.source;
    if (loss.kind == kOutOfGroupOrder) return reordered_.contains(node.parent());

    const bool is_merge = loss.kind == kMerged || (loss.kind == kDropped && node.markup().empty());
    return is_merge && merged_.contains({node.parent(), &node.path()});
  }

 private:
  std::unordered_set<const IndexNode*> reordered_;
  std::set<std::pair<const IndexNode*, const index::IndexPath*>> merged_;
};

}  // namespace

void RoundTripCheck::Region::add(const IndexNode& node) {
  nodes_.insert(&node);
  for (const IndexNode* each = &node; each && around_.insert(each).second;) each = each->parent();
}

bool RoundTripCheck::Region::covers(const IndexNode& node) const {
  return nodes_.contains(&node) || (node.parent() && covers(*node.parent()));
}

RoundTripCheck::RoundTripCheck(const Account& forward, Account* back) : forward_(forward), back_(back) {
  if (!back) return;

  const ForcedChanges forced(forward);
  for (const Difference& each : back->differences) {
    if (each.kind == kDefaultWritten) written_defaults_.insert(each.source);
    if (each.kind == kAdded || each.kind == kAddedBySchema) paths_added_to_.insert(names_on_path(*each.target));
    if (is_about_order(each)) reordered_.emplace(&back->pairing.anchor(*each.source), each.source->is_comment_or_pi());

    // Where elements have moved and come back, no stylesheet knows which of them a comment stood beside.
    if (is_about_order(each) && each.source->is_comment_or_pi()) continue;

    const IndexNode& node = back->place_in_source(each);
    if (rule_for(each.kind).approval != Approval::kNeeded || is_hint(node) || (each.source && forced.explain(each)))
      continue;
    losses_.push_back(each);
    if (each.source && !is_about_order(each)) lost_.add(node);
  }
}

bool RoundTripCheck::is_exact() const {
  return !back_ || std::ranges::all_of(back_->differences, [](const Difference& each) {
    const bool is_markup = (each.source ? each.source : each.target)->is_markup();
    return each.kind == kImplied && !is_markup;
  });
}

bool RoundTripCheck::undoes(const Difference& difference) const {
  const IndexNode& node = forward_.place_in_source(difference);
  if (is_about_order(difference)) {
    for (const IndexNode* each = node.parent(); each; each = each->parent()) {
      if (reordered_.contains({each, node.is_comment_or_pi()})) return false;
    }
  }

  // A default comes back by itself. That it was carried there and back shows only if it comes back written.
  if (node.is_default() && difference.target && !difference.target->is_default() && node.is_attribute())
    return written_defaults_.contains(&node);
  // So does the meaning of a prefix, when the value returns to its declaration.
  if (leaves_declaration(difference, forward_.pairing)) return false;
  // A value that leaves its entry may come back in entries that never had it.
  const bool changes_entry = difference.kind == kMovedAcrossEntries || difference.kind == kMovedToOtherEntry;
  if (changes_entry && paths_added_to_.contains(names_on_path(node))) return false;

  const bool is_about_content = difference.kind != kRenamed && difference.kind != kMoved && !is_about_order(difference);
  return is_about_content ? !lost_.overlaps(node) : !lost_.covers(node);
}

Differences RoundTripCheck::losses_apart_from(const Differences& told) const {
  if (losses_.empty()) return {};
  Region region;
  for (const Difference& each : told) {
    const IndexNode& node = forward_.place_in_source(each);
    region.add(is_about_order(each) ? *node.parent() : node);
  }

  Differences others = losses_;
  std::erase_if(others, [&](const Difference& each) { return region.overlaps(back_->place_in_source(each)); });
  return others;
}
std::vector<validate::Fault> faults_apart_from_additions(const Account& forward, const Account& back) {
  std::vector<validate::Fault> faults = back.target.faults();
  if (faults.empty()) return faults;

  std::set<std::string_view> added;
  for (const IndexNode& node : forward.target.top().subtree()) {
    if (node.is_value() && !node.is_default() && !forward.pairing.partner(node)) added.insert(node.value());
  }
  std::erase_if(faults, [&](const validate::Fault& fault) {
    const IndexNode& node = back.target.node_of(fault);
    const IndexNode* value = fault.kind == validate::Fault::Kind::kText ? node.text() : &node;
    return value && value->is_value() && node.type() && !back.pairing.partner(node) && added.contains(value->value());
  });
  return faults;
}

}  // namespace xsdlift::account
