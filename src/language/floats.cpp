#include "language/floats.h"

#include <fmt/format.h>

#include <cmath>

#include "base/text.h"

namespace xsdlift::language {
namespace {

constexpr double kLeastSpelled = 1e-30;
constexpr double kGreatestSpelled = 1e39;  // Past the greatest float.

}  // namespace

std::string without_exponent(const std::string& text) {
  const size_t mark = text.find('e');
  if (mark == std::string::npos) return text;

  // There is one digit in front of the point.
  const std::string sign = text.starts_with('-') ? "-" : "";
  std::string digits = replace_all(text.substr(sign.size(), mark - sign.size()), ".", "");
  const int whole_digits = std::stoi(text.substr(mark + 1)) + 1;
  if (whole_digits <= 0) return sign + "0." + std::string(static_cast<size_t>(-whole_digits), '0') + digits;

  const auto point = static_cast<size_t>(whole_digits);
  if (digits.size() < point) digits.resize(point, '0');
  return sign + digits.insert(point, ".");
}

double parse_float(std::string_view primitive, std::string_view text) {
  const std::string whole(text);
  return primitive == "float" ? std::strtof(whole.c_str(), nullptr) : std::strtod(whole.c_str(), nullptr);
}

double next_float(std::string_view primitive, double value, bool upwards) {
  if (primitive == "float") return std::nextafterf(static_cast<float>(value), upwards ? HUGE_VALF : -HUGE_VALF);
  return std::nextafter(value, upwards ? HUGE_VAL : -HUGE_VAL);
}

std::string float_text(std::string_view primitive, double value) {
  if (std::isnan(value)) return "NaN";
  if (std::isinf(value)) return value > 0 ? "INF" : "-INF";
  return primitive == "float" ? fmt::format("{}", static_cast<float>(value)) : fmt::format("{}", value);
}

double last_float_within(std::string_view primitive, std::string_view facet, std::string_view bound) {
  const double value = parse_float(primitive, bound);
  return facet.ends_with("Inclusive") ? value : next_float(primitive, value, facet.starts_with("min"));
}

std::optional<std::string> float_as_decimal(std::string_view primitive, double value, bool upwards) {
  const bool moves_outwards = upwards == (value > 0);
  const double size = std::abs(value);
  if (std::isnan(value) || (size > kGreatestSpelled && moves_outwards)) return std::nullopt;

  if (size > kGreatestSpelled) value = std::copysign(kGreatestSpelled, value);
  if (size > 0 && size < kLeastSpelled) value = moves_outwards ? std::copysign(kLeastSpelled, value) : 0;
  return without_exponent(float_text(primitive, value));
}

}  // namespace xsdlift::language
