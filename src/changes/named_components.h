// Named types and groups that only one side has, and types that have another base.
#pragma once

#include "changes/recorder.h"

namespace xsdlift::changes {

// After the walk. A type that came or went with a declaration belongs to that declaration's change. The other changes
// are unlisted if harmless, except that with `lists_unused`, the removal of what the schema itself never used is
// listed.
void record_named_components(Recorder& recorder, bool lists_unused);

std::string path_of_type(const QName& name);
// "the attribute group G"
std::string name_of_group(const std::string& label);

// The types that a declaration or another type names.
std::set<const Type*> used_types(const Schema& schema);

}  // namespace xsdlift::changes
