#include "account/kept_faults.h"

#include <algorithm>
#include <tuple>

#include "schema/members.h"

namespace xsdlift::account {
namespace {

// The node of the source, the kind, whether the fault is one of structure, and what it is about.
using FaultKey = std::tuple<const IndexNode*, validate::Fault::Kind, bool, std::string>;

// A wrong value is the same fault under any facet, as long as it is the same value.
FaultKey key_of(const validate::Fault& fault, const IndexNode& node, const IndexNode* in_source) {
  std::string subject = fault.kind == validate::Fault::Kind::kChildren ? fault.message : fault.attribute.local;
  if (node.is_attribute()) subject = node.value();
  if (fault.kind == validate::Fault::Kind::kText && node.text()) subject = node.text()->value();
  return {in_source, fault.kind, fault.clause.starts_with("cvc-complex-type"), subject};
}

// One fault can stand for several children that are missing before an element.
std::multiset<std::string> missing_names(const validate::Fault& fault) {
  std::multiset<std::string> names;
  for (const Particle* leaf : fault.missing_before) names.insert(leaf->element ? leaf->element->name.local : "*");
  return names;
}

// The declared children that an element has too few or too many of. A stray child can hide these from the validator.
std::set<std::string> miscounted_children(const IndexNode& element) {
  if (!element.type()) return {};
  std::map<QName, uint64_t> counts;
  for (const IndexNode& child : element.markup()) counts[child.name().owned()] += child.is_element() ? 1 : 0;

  const Particle& content = element.type()->particle;
  const bool has_wildcard = std::ranges::any_of(content.leaves(), &Particle::wildcard);
  std::set<std::string> names;
  for (const Element* each : schema::declared_children(content)) {
    const Occurs allowed = schema::occurrences(content, each->name);
    if (counts[each->name] < allowed.min) names.insert("too few '" + each->name.local + "'");
    if (counts[each->name] > allowed.max && !has_wildcard) names.insert("too many '" + each->name.local + "'");
  }
  return names;
}

std::optional<validate::Fault> new_miscount(const IndexNode& element, const validate::Fault& hiding,
                                            const Pairing& pairing) {
  const IndexNode* source = pairing.partner(element);
  const std::set<std::string> before = source ? miscounted_children(*source) : std::set<std::string>{};
  for (const std::string& each : miscounted_children(element)) {
    if (before.contains(each)) continue;
    return validate::Fault{.kind = validate::Fault::Kind::kChildren,
                           .clause = hiding.clause,
                           .message = "it now has " + each + " children",
                           .demanded_by = element.type()->source,
                           .place = hiding.place->parent};
  }
  return std::nullopt;
}

}  // namespace

std::vector<validate::Fault> new_faults(const Account& account) {
  std::multimap<FaultKey, const validate::Fault*> known;
  for (const validate::Fault& each : account.source.faults()) {
    const IndexNode& node = account.source.node_of(each);
    known.emplace(key_of(each, node, &node), &each);
  }

  std::vector<validate::Fault> fresh;
  std::set<const IndexNode*> counted_parents;
  for (const validate::Fault& each : account.target.faults()) {
    const IndexNode& node = account.target.node_of(each);
    const auto old = known.extract(key_of(each, node, account.pairing.partner(node)));
    if (!old || !std::ranges::includes(missing_names(*old.mapped()), missing_names(each))) {
      fresh.push_back(each);
    } else if (each.kind == validate::Fault::Kind::kChild && counted_parents.insert(node.parent()).second) {
      if (const std::optional<validate::Fault> hidden = new_miscount(*node.parent(), each, account.pairing))
        fresh.push_back(*hidden);
    }
  }
  return fresh;
}

}  // namespace xsdlift::account
