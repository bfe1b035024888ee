// Whether a list accepts a difference.
#pragma once

#include "account/accept_list.h"
#include "account/difference_text.h"
#include "account/version_1.h"

namespace xsdlift::account {

// For one list and one account.
class Acceptance {
 public:
  Acceptance(const AcceptList& list, const std::string& migration, DifferenceText& text_of_differences);

  bool accepts(const Difference& difference);

 private:
  bool lists(const Difference& difference);
  bool lists_as_dropped(const IndexNode& source);
  bool lists_as_added(const IndexNode& target);
  bool names_value(const ListedValues& listed, const Difference& difference) const;
  std::vector<const ListedValues*> listed_for(const Difference& difference);

  const AcceptList& list_;
  const std::string& migration_;
  DifferenceText& text_of_differences_;
  Account& account_;
  std::optional<Version1Lines> version_1_;
  std::unordered_map<const AccountLine*, std::vector<const ListedValues*>> listed_;
};

// For a line that ends in "on the way back".
bool lists_round_trip_loss(const AcceptList& list, const std::string& migration, AccountLine line);

}  // namespace xsdlift::account
