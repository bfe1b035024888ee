// Paths as text.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace xsdlift::inline base {

// "git:v1:" of "git:v1:xsd/a.xsd", which names a file in a revision. Empty for any other path.
std::string_view revision_prefix(std::string_view path);
// "v1" of that path. Empty also for the index.
std::string_view revision_of(std::string_view path);
inline std::string_view without_revision(std::string_view path) { return path.substr(revision_prefix(path).size()); }

std::string joined_path(const std::string& folder, std::string_view name);
// Empty for a bare name, and "/" for a name at the top.
std::string folder_of(std::string_view path);
std::string_view last_step_of(std::string_view path);
// Without empty steps.
std::vector<std::string_view> steps_of(std::string_view path);

// These three take canonical paths. A folder lies within itself.
bool lies_within(std::string_view path, std::string_view folder);
std::string path_below(std::string_view path, std::string_view folder);
std::string common_folder(std::string folder, std::string_view target);

}  // namespace xsdlift::inline base
