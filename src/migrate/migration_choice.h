// Which migrations the command line asks for.
#pragma once

#include "migrate/migration.h"

namespace xsdlift::migrate {

// In `--using`, and as the name of a step.
constexpr std::string_view kBuiltin = "builtin";

struct ChosenPlans {
  std::vector<MigrationPlan> plans;
  std::vector<std::string> warnings;  // About the containers that their schemas come from.
};

ChosenPlans choose_plans(Session& session, const MigrationChoice& choice);

}  // namespace xsdlift::migrate
