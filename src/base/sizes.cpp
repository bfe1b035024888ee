#include "base/sizes.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "base/text.h"

namespace xsdlift::inline base {
namespace {

constexpr std::string_view kUnitLetters = "KMGT";
constexpr double kLargestSize = 1e18;

}  // namespace

std::optional<uint64_t> parse_size(std::string_view text) {
  text = trim(text);
  const std::string digits(text.substr(0, text.find_first_not_of("0123456789.")));
  char* end = nullptr;
  double number = std::strtod(digits.c_str(), &end);

  const std::string unit = lower_case(trim(text.substr(static_cast<size_t>(end - digits.c_str()))));
  const size_t letter = unit.empty() ? std::string::npos : lower_case(kUnitLetters).find(unit[0]);
  const std::string rest = unit.substr(letter == std::string::npos ? 0 : 1);
  if (!rest.empty() && rest != "b" && rest != "ib") return std::nullopt;

  if (letter != std::string::npos) number = std::ldexp(number, 10 * static_cast<int>(letter + 1));
  return number >= 1 ? std::optional(static_cast<uint64_t>(std::min(number, kLargestSize))) : std::nullopt;
}

std::string size_text(uint64_t bytes) {
  size_t steps = 0;
  for (; bytes > 0 && bytes % 1024 == 0 && steps < kUnitLetters.size(); bytes /= 1024) ++steps;
  return steps == 0 ? counted(bytes, "byte") : fmt::format("{} {}B", bytes, kUnitLetters[steps - 1]);
}

}  // namespace xsdlift::inline base
