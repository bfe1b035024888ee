// Every difference between two documents, each read under its own schema or none. It knows no stylesheet.
// docs/architecture.md works one through.
#pragma once

#include "account/compare.h"
#include "account/pair/pair.h"

namespace xsdlift::account {

// The documents must outlive it.
struct Account {
  Account(const IndexedDocument& source_document, const IndexedDocument& target_document)
      : source(source_document),
        target(target_document),
        comparer(source, target),
        pairing(pair_nodes(source, target, rules)),
        differences(compare_nodes(pairing, rules, comparer)) {}

  const IndexedDocument& document_of(const IndexNode& node) const { return pairing.is_source(node) ? source : target; }
  // For what was added, the source's element around its place.
  const IndexNode& place_in_source(const Difference& difference) const {
    return difference.source ? *difference.source : *pairing.partner(pairing.anchor(*difference.target));
  }

  const IndexedDocument& source;
  const IndexedDocument& target;
  ChildRules rules;
  NameAndValueComparer comparer;
  Pairing pairing;
  Differences differences;
  std::set<std::string, std::less<>> supplied_values;  // All that the operator gave, for whatever place.
};

}  // namespace xsdlift::account
