// Puts migrations in the order of their versions.
#pragma once

#include "migrate/migration.h"

namespace xsdlift::migrate {

// One chain for each kind of document. Throws if those of one kind fork, go in a circle, or leave a gap.
std::vector<Chain> link_chains(const std::deque<Migration>& migrations);

// Those of the last step that has any, and whose new schema still has the root.
const Checks& checks_for(const Chain& chain, const QName& root);

}  // namespace xsdlift::migrate
