// Says of each value of a stylesheet's input what became of it, and of each value of its output where it came from.
#pragma once

#include "migrate/differences.h"
#include "migrate/parts.h"

namespace xsdlift {

struct AccountEntry {
  Difference difference;
  Approval approval;
  const xmlNode* node;  // In the input; for what was added, the nearest element around it.
  std::string what;     // "the element /order/fax is lost"

  // No way back can vouch for it, since that makes the same mistake in reverse.
  bool is_about_default = false;
};

// The parts must have been matched. `supplied` are the values that the operator gave.
std::vector<AccountEntry> account_for(const DocumentParts& input, const DocumentParts& output,
                                      const std::set<std::string>& supplied);

}  // namespace xsdlift
