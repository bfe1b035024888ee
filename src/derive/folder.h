// The files of a derived migration.
#pragma once

#include "derive/deriver.h"

namespace xsdlift::derive {

struct DerivedFolder {
  std::map<std::string, std::string> files;  // By path inside the folder. The schemas are copied into it.
  std::set<std::string> with_all_edits;      // Those that have taken over what the user did to them.
  std::vector<std::string> warnings;
};

// `path` is where the folder is to be written. Throws if the user has left a stylesheet there that is not well-formed.
DerivedFolder derived_folder(const FileSystem& files, const Derivation& derivation, const std::string& path);
// Only up.xsl and down.xsl.
DerivedFolder derived_stylesheets(const FileSystem& files, const Derivation& derivation, const std::string& path);

// Whether the text still fits the hash in its last line.
bool is_unedited(const std::string& text);

}  // namespace xsdlift::derive
