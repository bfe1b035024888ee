#include "account/kept_faults.h"

#include <algorithm>
#include <tuple>

namespace xsdlift {
namespace {

// The node of the source, the kind, whether the fault is one of structure, and what it is about.
using FaultKey = std::tuple<const IndexNode*, Fault::Kind, bool, std::string>;

// A wrong value is the same fault under any facet, as long as it is the same value.
FaultKey key_of(const Fault& fault, const IndexNode& node, const IndexNode* in_source) {
  std::string subject = fault.kind == Fault::Kind::kChildren ? fault.message : fault.attribute.local;
  if (node.is_attribute()) subject = node.value();
  if (fault.kind == Fault::Kind::kText && node.text()) subject = node.text()->value();
  return {in_source, fault.kind, fault.clause.starts_with("cvc-complex-type"), subject};
}

// One fault can stand for several children that are missing before an element.
std::multiset<std::string> missing_names(const Fault& fault) {
  std::multiset<std::string> names;
  for (const Particle* leaf : fault.missing_before) names.insert(leaf->element ? leaf->element->name.local : "*");
  return names;
}

}  // namespace

std::vector<Fault> new_faults(const Account& account) {
  std::multimap<FaultKey, const Fault*> known;
  for (const Fault& each : account.source.faults()) {
    const IndexNode& node = account.source.node_of(each);
    known.emplace(key_of(each, node, &node), &each);
  }

  std::vector<Fault> fresh;
  for (const Fault& each : account.target.faults()) {
    const IndexNode& node = account.target.node_of(each);
    const auto old = known.extract(key_of(each, node, account.pairing.partner(node)));
    if (!old || !std::ranges::includes(missing_names(*old.mapped()), missing_names(each))) fresh.push_back(each);
  }
  return fresh;
}

}  // namespace xsdlift
