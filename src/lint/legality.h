// What the commands that use a schema say when it is not legal.
#pragma once

#include "lint/diagnostic.h"

namespace xsdlift::lint {

struct Violation {
  std::string_view rule;
  Diagnostic diagnostic;

  std::string text() const { return diagnostic.message + " (" + diagnostic.clause + ")"; }
};

// The errors that lint finds, one for each place and clause. The tests hold the built-in schemas to have none.
std::vector<Violation> violations_in(const Schema& schema);

// A few lines, about missing imports too. Throws if a violation leaves open what the schema means.
std::vector<std::string> schema_warnings(const Schema& schema);

}  // namespace xsdlift::lint
