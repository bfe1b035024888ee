// Paths as text, and what stands at them.
#pragma once

#include <sys/stat.h>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace xsdlift {

std::string joined_path(const std::string& folder, std::string_view name);
// Empty for a bare name, and "/" for a name at the top.
std::string folder_of(std::string_view path);
std::string_view last_step_of(std::string_view path);
// Without empty steps.
std::vector<std::string_view> steps_of(std::string_view path);

// Absolute, with links resolved: equal for two spellings of one file, which need not exist.
std::string canonical_path(const std::string& path);
// These three take canonical paths. A folder lies within itself.
bool lies_within(std::string_view path, std::string_view folder);
std::string path_below(std::string_view path, std::string_view folder);
std::string common_folder(std::string folder, std::string_view other);

enum class Links { kFollowed, kNotFollowed };
// None if nothing is there. Throws if that cannot be told, so that an I/O error never reads as "absent".
std::optional<struct stat> status_of(const std::string& path, Links links = Links::kFollowed);
bool is_folder(const std::string& path);
bool is_plain_file(const std::string& path);

// Throws unless this user could write the file, or make it and the folders that it lacks. Changes nothing.
void check_can_write(const std::string& path, std::string_view action);

}  // namespace xsdlift
