#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace xsdlift::inline base {

// The candidate that `given` most likely misspells, if any is close. Case counts for little.
std::optional<std::string> near_miss(std::string_view given, const std::vector<std::string>& candidates);

// From 0 to 1: the Dice coefficient of their pairs of letters. Case does not count.
double name_likeness(std::string_view a, std::string_view b);

}  // namespace xsdlift::inline base
