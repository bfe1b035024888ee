// Puts a derived migration on disk.
#pragma once

#include "derive/folder.h"

namespace xsdlift::batch {

// A file that a person edited is kept under another name. Gives those names.
std::vector<std::string> write_folder(const derive::DerivedFolder& folder, const std::string& path);

}  // namespace xsdlift::batch
