#pragma once

#include <functional>

#include "schema/model.h"
#include "splice/editor.h"

namespace xsdlift::lint {

struct Fix {
  std::string advice;
  std::function<void(splice::Editor&)> apply;  // Set if the fix is mechanical.
};

// What a rule says of one place.
struct Diagnostic {
  schema::Source source;
  std::string clause;  // Of XSD 1.0. Empty for advice, and for a DDF.
  std::string message;
  Fix fix_hint;
  schema::Source related;  // The other party, if it takes two.
  bool is_plain = true;    // What the schema means is clear all the same.
};

using Diagnostics = std::vector<Diagnostic>;

}  // namespace xsdlift::lint
