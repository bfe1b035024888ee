// What a comparison says of schemas that are not legal, or not whole.
#pragma once

#include "diff/comparison.h"
#include "prove/schema_pair.h"

namespace xsdlift::diff {

// An error of the new schema is a finding, unless it is an ambiguity or comes from an import that both sides miss.
// Those, and the errors of the old schema, are warnings.
void add_schema_errors(const prove::SchemaPair& pair, Comparison& comparison);
// The same for a schema that only the new version has.
void add_errors_of_new_file(std::shared_ptr<const xml::SchemaFiles> files, Comparison& comparison);
// Files that differ and that the comparison has not seen: unreadable ones, and one that the old side took from the new.
void add_uncompared_links(const SessionFiles& files, const prove::SchemaPair& pair, Comparison& comparison);
void warn_of_unconfirmed(const prove::SchemaPair& pair, const std::vector<JudgedChange>& changes,
                         Comparison& comparison);

// A path is empty where the file does not exist.
JudgedChange uncompared_file(const std::string& name, const Pair<std::string>& paths, const std::string& reason);

// Tracked changes of a request that have no place in a whole schema.
JudgedChange uncompared_fragment(const std::string& request, const std::string& reason);

// The same on both sides for the same defect, whatever the files and lines.
std::string identity_of(const lint::Diagnostic& diagnostic);

}  // namespace xsdlift::diff
