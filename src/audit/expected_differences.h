// Tells which differences of another tool's result a migration makes too.
#pragma once

#include "account/account.h"

namespace xsdlift::audit {

// Both accounts must have the same source document.
class ExpectedDifferences {
 public:
  ExpectedDifferences(account::Account& made, account::Account& found);

  // For a difference of `found`.
  bool is_made_too(const account::Difference& difference) const { return made_too_.contains(&difference); }
  // These two are of `made`. The other tool has put something else in that place, or has left the place as it was.
  const account::Differences& done_otherwise() const { return done_otherwise_; }
  const account::Differences& undone() const { return undone_; }

 private:
  std::unordered_set<const account::Difference*> made_too_;
  account::Differences done_otherwise_;
  account::Differences undone_;
};

}  // namespace xsdlift::audit
