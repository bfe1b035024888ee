// Which file of the old version is which of the new.
#pragma once

#include "changes/change.h"
#include "xml/schema_files.h"

namespace xsdlift {

// The two main files, and the files that they include or import.
std::vector<FilePair> pair_files(const Pair<const SchemaFiles*>& schemas);
// The XSD and DDF files of two folders. Those that no other file links to come first.
std::vector<FilePair> pair_folders(const Pair<std::string>& folders);

// All regular files below `folder`, sorted; hidden folders are left out.
std::vector<std::string> files_below(const std::string& folder);
// Relative to the deepest folder that holds them all.
std::vector<std::string> names_below_common_folder(const std::vector<std::string>& paths);

}  // namespace xsdlift
