// Finds the further requests that help. Each is tried before it is proposed.
#pragma once

#include "derive/trial/survey.h"

namespace xsdlift::derive {

struct Proposal {
  Requests requests;
  std::optional<Cause> cause;  // What it removes. None if no document has shown that.
};

struct ProposalSearch {
  Survey before, after;  // With the user's requests, and with the proposals too.
  std::vector<Proposal> proposals;

  Requests all_requests() const;
};

enum class Documents {
  kOfTheUser,  // Only what they need is proposed.
  kMadeUp,     // What the schemas suggest is proposed, unless it harms them.
};

// `runner` is in the state of `derivation`, which has the `requests`; and is left in another. The result refers to the
// types of its schemas.
ProposalSearch find_proposals(Deriver& deriver, const Requests& requests, const Derivation& derivation,
                              TrialRunner& runner, const diff::DocumentWalk& documents, Documents origin);

}  // namespace xsdlift::derive
