// The documents on which a derived migration is tried, if the user gives none.
#pragma once

#include "diff/compare.h"
#include "validate/schema_validator.h"
#include "validate/second_opinion.h"

namespace xsdlift::derive {

struct TrialDocuments {
  // For each change that breaks old documents, or may: its witness, and then the same with all that the element at the
  // change's path can hold. A witness alone is the smallest document, which may have nothing to lose.
  std::vector<std::pair<const diff::JudgedChange*, std::vector<std::string>>> witnesses;
  std::vector<std::string> samples;
  std::string sampling_error;

  diff::DocumentWalk walk() const;
};

TrialDocuments make_trial_documents(const validate::SchemaValidator& old_version,
                                    const std::vector<diff::JudgedChange>& changes,
                                    const validate::SecondOpinion& second_opinion);

}  // namespace xsdlift::derive
