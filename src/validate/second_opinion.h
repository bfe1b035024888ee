// A validator that shares no code with ours. It decides nothing: it confirms or disputes witnesses.
#pragma once

#include <functional>

#include "schema/model.h"

namespace xsdlift::validate {

struct ForeignFault {
  int line = 0;
  std::string message;
};

// Takes the text of a document. May be called from two threads at once. Throws an Error if it cannot tell.
using ForeignValidator = std::function<std::vector<ForeignFault>(const std::string& document)>;

// Throws an Error if it cannot compile the schema.
using SecondOpinion = std::function<ForeignValidator(const Schema& schema)>;

}  // namespace xsdlift::validate
