// Derives a migration folder from two schemas.
#pragma once

#include "derive/additions.h"
#include "derive/requests.h"

namespace xsdlift {

struct DerivedFolder {
  std::map<std::string, std::string> files;  // By path inside the folder. The schemas are copied into it.
  AskedFields fields;
  Requests proposals;
  std::vector<std::string> warnings;
};

DerivedFolder derive_folder(const FileSystem& files, const SchemaPair& pair, const Requests& requests);
// Whether the text still fits the hash that `derive_folder` put in its last line.
bool is_unedited(const std::string& text);

}  // namespace xsdlift
