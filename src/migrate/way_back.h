// What a round trip adds to the account of a migration.
#pragma once

#include "migrate/account.h"
#include "migrate/loss.h"

namespace xsdlift {

// The way back vouches for each entry whose part it restores. What it loses of the rest becomes an entry too.
void apply_way_back(const std::vector<Loss>& losses, const DocumentParts& input, std::vector<AccountEntry>& entries);

// An empty element that comes back with its default written out has lost nothing.
bool is_written_default(const Loss& loss, const DocumentParts& input);

}  // namespace xsdlift
