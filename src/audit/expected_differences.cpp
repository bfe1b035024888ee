// Two differences are the same if they are of one kind, start at the same node of the source, end in the same place,
// and write the same value. A place is a name under a parent, and where order counts, behind a sibling. Parents and
// siblings are known by their node in the source, and a new parent by its own place.
//
//   source       <list><a/><b/></list>
//   migration    <list><a n="1"/><b n="2"/></list>     adds @n under a, and @n under b
//   other tool   <list><a n="1"/><b n="1"/></list>     the first is made too; the second is done otherwise
//
// A poor pairing in either account can only keep two differences from matching.
#include "audit/expected_differences.h"

#include <algorithm>

#include "account/rules.h"

namespace xsdlift::audit {
namespace {

using account::Account, account::Difference, account::DifferenceKind;

struct Place {
  const void* parent = nullptr;  // A node of the source, or a Place.
  index::NodeKind kind = index::NodeKind::kElement;
  QName name;
  const IndexNode* behind = nullptr;
  size_t new_siblings_between = 0;
  std::string_view text_before;

  auto operator<=>(const Place&) const = default;
};

// Equal places, and equal orders of children, are one object for both accounts.
struct KnownPlaces {
  std::set<Place> places;
  std::set<IndexNodes> orders;
};

using DifferenceKey = std::tuple<DifferenceKind, const IndexNode*, const Place*, const IndexNodes*>;

class TargetPlaces {
 public:
  TargetPlaces(Account& account, KnownPlaces& known) : account_(account), pairing_(account.pairing), known_(known) {}

  DifferenceKey key_of(const Difference& difference) {
    const IndexNode* target = difference.target;
    const bool is_about_order =
        difference.kind == DifferenceKind::kOutOfListOrder || difference.kind == DifferenceKind::kOutOfGroupOrder;
    return {difference.kind, difference.source, target ? place_of(*target) : nullptr,
            is_about_order ? order_around(*target) : nullptr};
  }

  const Place* place_of(const IndexNode& node) {
    if (!places_.contains(&node)) place_children(*node.parent());
    return places_[&node];
  }

 private:
  bool has_ordered_place(const IndexNode& child) {
    const IndexNode& parent = *child.parent();
    if (!child.is_element() || !parent.is_element()) return false;
    if (!parent.type() || parent.text()) return true;
    const account::ChildRule& rule = account_.rules.of(child);
    return rule.repeated_group || rule.has_several_places;
  }

  void place_children(const IndexNode& parent) {
    const void* identity = pairing_.partner(parent);
    if (!identity) identity = place_of(parent);

    const IndexNode* behind = nullptr;
    size_t new_siblings = 0;
    for (const IndexNode& child : parent.children()) {
      Place place{identity, child.kind(), child.name().owned()};
      const IndexNode* source = pairing_.partner(child);
      const bool keeps_parent = source && pairing_.is_in_place(child);
      if (!keeps_parent && has_ordered_place(child)) {
        place.behind = behind;
        place.new_siblings_between = new_siblings++;
      }
      if (parent.text() && !keeps_parent) place.text_before = child.text_before();
      if (keeps_parent && child.is_element()) std::tie(behind, new_siblings) = std::pair(source, 0);
      places_[&child] = &*known_.places.insert(std::move(place)).first;
    }
  }

  const IndexNodes* order_around(const IndexNode& node) {
    const IndexNode& anchor = pairing_.anchor(node);
    const auto [entry, is_new] = orders_.try_emplace(&anchor);
    if (!is_new) return entry->second;

    IndexNodes sources;
    for (const IndexNode& each : anchor.subtree().subspan(1)) {
      if (each.is_markup() && pairing_.partner(each) && &pairing_.anchor(each) == &anchor)
        sources.push_back(pairing_.partner(each));
    }
    return entry->second = &*known_.orders.insert(std::move(sources)).first;
  }

  Account& account_;
  const account::Pairing& pairing_;
  KnownPlaces& known_;
  std::unordered_map<const IndexNode*, const Place*> places_;
  std::unordered_map<const IndexNode*, const IndexNodes*> orders_;
};

bool writes_value(const Difference& difference) {
  const account::Verb verb = account::rule_for(difference.kind).verb;
  return verb == account::Verb::kAdded || verb == account::Verb::kRewritten ||
         (difference.kind == DifferenceKind::kNewNamespace && !difference.target->is_element());
}

}  // namespace

ExpectedDifferences::ExpectedDifferences(Account& made, Account& found) {
  KnownPlaces known;
  TargetPlaces in_made(made, known);
  TargetPlaces in_found(found, known);

  std::multimap<DifferenceKey, const Difference*> open;
  for (const Difference& each : made.differences) {
    if (each.kind != DifferenceKind::kImplied) open.emplace(in_made.key_of(each), &each);
  }

  std::unordered_set<const Difference*> matched;
  std::unordered_set<const void*> touched;  // By the other differences: nodes of the source, and places.
  for (const Difference& each : found.differences) {
    if (each.kind == DifferenceKind::kImplied) continue;
    const auto [first, last] = open.equal_range(in_found.key_of(each));
    const auto same = std::find_if(first, last, [&](const auto& entry) {
      return !writes_value(each) ||
             made.comparer.is_value_of(*entry.second->target, found.comparer.value_of(*each.target));
    });
    if (same == last) {
      touched.insert(each.source ? static_cast<const void*>(each.source) : in_found.place_of(*each.target));
      continue;
    }
    made_too_.insert(&each);
    matched.insert(same->second);
    open.erase(same);
  }

  for (const Difference& each : made.differences) {
    const bool is_place_gone = !found.pairing.partner(made.place_in_source(each));
    if (each.kind == DifferenceKind::kImplied || matched.contains(&each) || is_place_gone) continue;
    const bool is_touched =
        each.source ? touched.contains(each.source) : touched.contains(in_made.place_of(*each.target));
    (is_touched ? done_otherwise_ : undone_).push_back(each);
  }
}

}  // namespace xsdlift::audit
