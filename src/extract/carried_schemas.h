// A change request quotes only the schemas that it edits. Ours carry what those import or include in a custom XML part,
// which is no part of the text.
#pragma once

#include "base/zip.h"

namespace xsdlift::extract {

// The texts are UTF-8.
std::string carrying_part(const std::vector<NamedBytes>& schemas);
// From the members of a Word file. Other programs' custom parts are passed over.
std::vector<NamedBytes> carried_schemas(const std::vector<NamedBytes>& members, const std::string& path);

}  // namespace xsdlift::extract
