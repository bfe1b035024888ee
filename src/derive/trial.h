// Tries a derived migration on the witnesses of the changes and on sampled documents.
#pragma once

#include "derive/additions.h"
#include "diff/comparison.h"
#include "validate/second_opinion.h"

namespace xsdlift::derive {

struct Trial {
  enum class Status { kHandled, kNeedsValues, kNeedsPerson };
  struct Entry {
    const diff::JudgedChange* change;
    Status status;
    std::string why;
  };

  std::vector<Entry> changes;  // Those that break old documents, or may.
  size_t samples = 0;
  size_t passed = 0;  // Given values, where they were asked for.
  size_t asked = 0;
  size_t would_lose = 0;
  std::vector<std::string> failures;  // Of the others; each cause once.
};

Trial try_migration(Session& session, const std::string& folder, const AskedFields& fields,
                    const std::vector<diff::JudgedChange>& changes, const validate::SecondOpinion& second_opinion);

}  // namespace xsdlift::derive
