// Finds the copy of a remote schema that a project keeps among its own files.
#pragma once

#include <optional>
#include <string>
#include <vector>
#include "base/session.h"

namespace xsdlift::xml {

// A copy has the file name of the address, and one of the target namespaces. It lies below `tree`; or if that is empty,
// in the repository of the file `main`, or else below its folder. None if the best two differ.
std::optional<std::string> find_local_copy(const SessionFiles& files, const std::string& main, std::string tree,
                                           const std::string& address, const std::vector<std::string>& namespaces);

// One of these. False if the file cannot be read.
bool has_target_namespace(const FileSystem& files, const std::string& path, const std::vector<std::string>& namespaces);

}  // namespace xsdlift::xml
