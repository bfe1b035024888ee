// xs:float and xs:double, whose texts are rounded to a value.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace xsdlift::language {

double parse_float(std::string_view primitive, std::string_view text);
// The nearest other value of the type.
double next_float(std::string_view primitive, double value, bool upwards);
// A shortest text that is read as the value.
std::string float_text(std::string_view primitive, double value);
// For what `float_text` gives.
std::string without_exponent(const std::string& text);
// The greatest value that a max facet allows, or the least that a min facet does.
double last_float_within(std::string_view primitive, std::string_view facet, std::string_view bound);
// The value without an exponent. One that would need very many digits is replaced by a shorter one in the given
// direction, if there is one.
std::optional<std::string> float_as_decimal(std::string_view primitive, double value, bool upwards);

}  // namespace xsdlift::language
