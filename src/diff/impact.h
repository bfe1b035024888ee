// Which of the user's own documents break, and by which change.
#pragma once

#include "diff/compare.h"
#include "diff/judge.h"

namespace xsdlift::diff {

class DocumentImpact {
 public:
  explicit DocumentImpact(DocumentWalk documents) : documents_(std::move(documents)) {}

  // Takes the documents whose root the old schema declares, and adds each that breaks to its changes.
  void add(const prove::SchemaPair& pair, Judged& judged);
  Impact result() const;

 private:
  DocumentWalk documents_;
  std::vector<bool> is_taken_;
  Impact impact_;
};

}  // namespace xsdlift::diff
