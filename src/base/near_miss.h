#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace xsdlift {

// The candidate that `given` most likely misspells, if any is close. Case counts for little.
std::optional<std::string> near_miss(std::string_view given, const std::vector<std::string>& candidates);

}  // namespace xsdlift
