// Which schema of one container is which of another, and which one a command means.
#pragma once

#include "base/sides.h"
#include "extract/container.h"

namespace xsdlift::extract {

// A container; or a plain file, or "CONTAINER!NAME", as a container of one.
Container schemas_at(SessionFiles& files, const std::string& path);

// By namespace, and failing that by clause or file name. One side of a pair is null if the other has no partner. If a
// side is a plain file, only its partner counts.
std::vector<Pair<const ContainedSchema*>> pair_schemas(const SessionFiles& files,
                                                       const Pair<const Container*>& containers);

// Its only XSD. Throws, with their names, if there are several.
const ContainedSchema& one_schema_in(const Container& container);
// Of two containers or files, the only pair of schemas that differs. Throws likewise.
Pair<ContainedSchema> one_pair_in(SessionFiles& files, const Pair<std::string>& paths);

}  // namespace xsdlift::extract
