// The documents on which a derived migration is tried for one change.
#pragma once

#include "diff/comparison.h"
#include "sample/sampler.h"

namespace xsdlift {

class TrialDocuments {
 public:
  explicit TrialDocuments(const DocumentChecker& old_version);

  // The witness, with all that the element at the change's path can hold. A witness alone is the smallest document,
  // which may have nothing to lose.
  std::vector<std::string> in_full(const JudgedChange& change);

 private:
  const DocumentChecker& checker_;
  Values values_;
  Generator generator_;
  ItemValidator validator_;
  Writer writer_;
};

}  // namespace xsdlift
