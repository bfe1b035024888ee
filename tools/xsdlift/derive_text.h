// What `derive` says about a migration that it has written.
#pragma once

#include "derive/trial/proposal_search.h"
#include "derive/trial/trial.h"

namespace xsdlift::cli {

std::string trial_text(const derive::Trial& trial);

// `list` is the path of proposals.txt. The first is for the user's documents, and the second for made-up ones.
std::string survey_text(const derive::ProposalSearch& search, const std::string& list);
std::string proposals_text(const derive::ProposalSearch& search, const std::string& list);

}  // namespace xsdlift::cli
