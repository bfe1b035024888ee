// The documents on which a derived migration is tried for one change.
#pragma once

#include "diff/comparison.h"
#include "sample/sampler.h"

namespace xsdlift {

class TrialDocuments {
 public:
  explicit TrialDocuments(const SchemaValidator& old_version);

  // The witness, with all that the element at the change's path can hold. A witness alone is the smallest document,
  // which may have nothing to lose.
  std::vector<std::string> filled_witnesses(const JudgedChange& change);

 private:
  const SchemaValidator& checker_;
  SimpleTypes values_;
  Generator generator_;
  TreeValidator validator_;
  Serializer writer_;
};

}  // namespace xsdlift
