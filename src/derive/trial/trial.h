// Tries a derived migration on the witnesses of the changes and on sampled documents.
#pragma once

#include "derive/trial/runner.h"
#include "derive/trial/trial_documents.h"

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
  size_t are_signed = 0;              // They are tried as if they were not.
  std::vector<std::string> failures;  // Of the others; each cause once.
};

// `documents` were made for these `changes`.
Trial try_migration(TrialRunner& runner, const std::vector<diff::JudgedChange>& changes,
                    const TrialDocuments& documents);

}  // namespace xsdlift::derive
