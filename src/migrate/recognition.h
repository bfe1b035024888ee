// Tells a migration's documents, however damaged, from files that are none of its business.
#pragma once

#include "migrate/document_name.h"
#include "migrate/migration.h"

namespace xsdlift::migrate {

// None if the file is to be parsed. Otherwise it is skipped, with the warnings given. Throws if it is a document that
// is too damaged to parse. `start` may be just the first few KB.
std::optional<std::vector<Warning>> reason_to_skip(const Migrations& migrations, std::string_view start,
                                                   const DocumentName& name);

// For a well-formed document that no migration takes. Throws if it is another version of one that a migration does.
std::vector<Warning> judge_other_root(const Migrations& migrations, const QName& root, const DocumentName& name,
                                      const Location& where);

}  // namespace xsdlift::migrate
