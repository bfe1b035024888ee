// The documents on which a derived migration is tried for one change.
#pragma once

#include "diff/comparison.h"
#include "sample/sampler.h"

namespace xsdlift::derive {

class TrialDocuments {
 public:
  explicit TrialDocuments(const validate::SchemaValidator& old_version);

  // The witness, with all that the element at the change's path can hold. A witness alone is the smallest document,
  // which may have nothing to lose.
  std::vector<std::string> filled_witnesses(const diff::JudgedChange& change);

 private:
  const validate::SchemaValidator& checker_;
  language::SimpleTypes values_;
  sample::Generator generator_;
  validate::TreeValidator validator_;
  sample::Serializer writer_;
};

}  // namespace xsdlift::derive
