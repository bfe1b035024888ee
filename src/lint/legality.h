// What the commands that use a schema say when it is not legal.
#pragma once

#include "lint/finding.h"

namespace xsdlift {

struct Breach {
  std::string_view rule;
  Complaint complaint;

  std::string text() const { return complaint.message + " (" + complaint.clause + ")"; }
};

// The errors that lint finds, one for each place and clause. The tests hold the built-in schemas to have none.
std::vector<Breach> breaches_in(const Schema& schema);

// A few lines, about missing imports too. Throws if a breach leaves open what the schema means.
std::vector<std::string> schema_warnings(const Schema& schema);

}  // namespace xsdlift
