#pragma once

#include <functional>

#include "schema/model.h"
#include "splice/editor.h"

namespace xsdlift {

struct Remedy {
  std::string advice;
  std::function<void(Editor&)> apply;  // Set if the fix is mechanical.
};

// What a rule says of one place.
struct Complaint {
  Source source;
  std::string clause;  // Of XSD 1.0. Empty for advice, and for a DDF.
  std::string message;
  Remedy remedy;
  Source related;        // The other party, if it takes two.
  bool is_plain = true;  // What the schema means is clear all the same.
};

using Complaints = std::vector<Complaint>;

}  // namespace xsdlift
