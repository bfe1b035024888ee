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

DerivedFolder derive_folder(const SchemaPair& pair, const Requests& requests);
// A file that a person edited is kept under another name. Gives those names.
std::vector<std::string> write_folder(const DerivedFolder& folder, const std::string& path);

}  // namespace xsdlift
