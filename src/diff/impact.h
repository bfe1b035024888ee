// Which of the user's own documents break, and by which change.
#pragma once

#include "diff/judge.h"

namespace xsdlift {

class ImpactSurvey {
 public:
  // A folder, or one file.
  explicit ImpactSurvey(const std::string& documents);

  // Takes the documents whose root the old schema declares, and adds each that breaks to its changes.
  void add(const SchemaPair& pair, Judged& judged);
  Impact result() const;

 private:
  std::string folder_;
  std::vector<std::string> waiting_;
  Impact impact_;
};

}  // namespace xsdlift
