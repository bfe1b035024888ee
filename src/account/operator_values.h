// Finds the added values that the operator gave for their place.
#pragma once

#include "account/account.h"

namespace xsdlift::account {

struct SuppliedValue {
  std::string field;
  std::string value;
  const IndexNode* asked_at = nullptr;  // The element of the source. Null if it was given for every place.
};

// Turns those additions, and the new elements around them, into kAddedByOperator.
void mark_operator_values(const std::vector<SuppliedValue>& supplied, Account& account);

}  // namespace xsdlift::account
