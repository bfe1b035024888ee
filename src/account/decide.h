// Whether the differences of an account pass, by the table in account/rules.cpp.
#pragma once

#include "account/accept_list.h"
#include "account/difference_text.h"
#include "account/round_trip.h"

namespace xsdlift::account {

// What can speak for a difference.
struct Justifications {
  const RoundTripCheck* round_trip = nullptr;  // Null if no way back was tried.
  std::vector<const AcceptList*> lists;
  std::string migration;       // Its name chooses the section of a list.
  bool is_under_list = false;  // --accept is given.
  bool gives_excerpts = false;
  bool describes_all = true;  // Otherwise a decision has little more than the first of the unaccepted.
};

// A difference that nothing speaks for.
struct Unaccepted {
  Location where;
  std::string sentence;
  AccountLine line;
  std::string values;  // As they would follow the line in a list; empty unless the list names others.
};

struct Decision {
  AccountLines lines;
  std::vector<Unaccepted> unaccepted;  // What is lost comes first.
  size_t unaccepted_count = 0;
  Approval highest = Approval::kNeverNeeded;  // Of all differences, accepted or not.
};

Decision decide(Account& account, const Justifications& justifications);

// Adds the difference to its line.
Occurrences& count_difference(const Difference& difference, DifferenceText& text, bool gives_excerpts,
                              AccountLines& lines);

// With no way back. The DOCTYPE, a schema hint and a default that says nothing need less than their kind.
Approval approval_of(const Difference& difference, Account& account);

}  // namespace xsdlift::account
