// Which of the user's own documents break, and by which change.
#pragma once

#include "changes/deltas.h"
#include "diff/schema_pair.h"

namespace xsdlift {

class ImpactSurvey {
 public:
  // A folder, or one file.
  ImpactSurvey(const std::string& documents, std::vector<std::string> catalogs);

  // Takes the documents whose root the old schema declares. `changes` are the judged `deltas`.
  void add(const SchemaPair& pair, const Deltas& deltas, std::vector<Change>& changes);
  Impact result() const;

 private:
  std::string folder_;
  std::vector<std::string> catalogs_;
  std::vector<std::string> waiting_;
  Impact impact_;
};

}  // namespace xsdlift
