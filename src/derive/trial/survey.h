// What a derived migration makes of many documents: how many pass, and for which causes the others do not.
#pragma once

#include <numeric>

#include "derive/trial/runner.h"
#include "diff/compare.h"

namespace xsdlift::derive {

// Each reason for which the document does not simply pass. A question is one, and so is an error without a place.
std::vector<migrate::FailureReason> reasons_of(const Attempt& attempt);

// Equal for reasons that differ only in their position, and in their value.
std::string key_of(const migrate::FailureReason& reason);

// A document that shows a cause.
struct Example {
  std::string name, bytes;
  std::vector<migrate::FailureReason> reasons;
};

struct Cause {
  migrate::FailureReason first;
  std::string example;  // The name of the first document.
  size_t documents = 0;
  std::map<std::string, size_t> values;  // The first that are refused, with their numbers of documents.
};

struct Survey {
  enum class Class { kPasses, kNeedsValues, kNeedsApproval, kWasInvalid, kFails, kOtherKind };

  std::array<size_t, 6> counts{};  // By class.
  std::vector<Cause> causes;       // The commonest first.
  std::vector<Example> examples;   // A few for each cause and value.

  size_t count(Class of) const { return counts.at(static_cast<size_t>(of)); }
  size_t own_documents() const { return std::accumulate(counts.begin(), counts.end() - 1, size_t{0}); }
};

Survey survey_of(const diff::DocumentWalk& documents, TrialRunner& runner);

}  // namespace xsdlift::derive
