// The rules that may remove a cause of failure. They are guesses, which `proposal_search` tries.
#pragma once

#include "derive/trial/survey.h"

namespace xsdlift::derive {

// For refused values, the likeliest first. The requests of one guess go together.
std::vector<Requests> remedies_for_values(const Cause& cause);

// --drop, for what is lost. For what is lost at several paths, one for all of them comes first.
std::vector<Requests> remedies_for_losses(const std::vector<Cause>& causes);

// How a user can write the rule that is not guessed. Empty if no rule can help.
std::string advice_for(const Cause& cause);

}  // namespace xsdlift::derive
