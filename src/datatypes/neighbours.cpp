#include "datatypes/neighbours.h"

#include <algorithm>

#include "base/text.h"
#include "datatypes/language_names.h"
#include "datatypes/name_values.h"
#include "language/floats.h"
#include "language/primitives.h"

namespace xsdlift::datatypes {
namespace {

// Adds or takes away one, in the last of some digits. Empty below zero.
std::string step_digits(std::string digits, bool up) {
  size_t at = digits.size();
  for (; at > 0 && digits[at - 1] == (up ? '9' : '0'); --at) digits[at - 1] = up ? '0' : '9';
  if (at == 0) return up ? "1" + digits : "";
  digits[at - 1] = static_cast<char>(digits[at - 1] + (up ? 1 : -1));
  return digits;
}

// One unit of that decimal place further from zero, or nearer to it.
std::string step_decimal(const Decimal& number, size_t place, bool outwards) {
  std::string digits = number.whole + number.fraction;
  digits.resize(number.whole.size() + place, '0');
  digits = step_digits("0" + digits, outwards);

  const bool crosses_zero = digits.empty();
  if (crosses_zero) digits = std::string(place, '0') + "1";
  digits.insert(digits.size() - place, ".");
  return Decimal::parse((number.negative != crosses_zero ? "-" : "") + digits).text();
}

std::vector<std::string> decimals_around(const std::string& value) {
  const Decimal number = Decimal::parse(value);
  std::vector<std::string> around;
  // The last two are lost in a float and in a double.
  for (const size_t place : {size_t{0}, number.fraction.size() + 1, size_t{11}, size_t{19}}) {
    for (const bool outwards : {true, false}) around.push_back(step_decimal(number, place, outwards));
  }
  return around;
}

std::vector<std::string> reals_around(const std::string& primitive, const std::string& value) {
  const double number = parse_float(primitive, value);
  std::vector<std::string> around;
  for (const double step : {1.0, 0.5, std::abs(number) / 1e3}) {
    around.insert(around.end(), {float_text(primitive, number + step), float_text(primitive, number - step)});
  }
  for (const bool upwards : {true, false})
    around.push_back(float_text(primitive, next_float(primitive, number, upwards)));

  const std::optional<std::string> plain = float_as_decimal(primitive, number, true);
  if (plain) std::ranges::move(decimals_around(*plain), std::back_inserter(around));
  return around;
}

// Each run of digits in turn goes up and down, the last one first.
std::vector<std::string> fields_stepped(const std::string& value) {
  std::vector<std::string> around;
  for (size_t at = value.find_first_of("0123456789"); at != std::string::npos;) {
    const size_t end = std::min(value.find_first_not_of("0123456789", at), value.size());
    for (const bool up : {true, false}) {
      around.insert(around.begin(),
                    value.substr(0, at) + step_digits(value.substr(at, end - at), up) + value.substr(end));
    }
    at = value.find_first_of("0123456789", end);
  }
  return around;
}

std::vector<std::string> durations_around(const std::string& value) {
  std::vector<std::string> around = fields_stepped(value);
  around.push_back(value);
  for (const std::string& each : std::vector(around)) {
    const std::string clock = each.find('T') == std::string::npos ? "T" : "";
    around.insert(around.end(), {each + clock + "1S", each + clock + "0.5S", replace_all(each, "S", ".5S"),
                                 replace_all(each, "S", "1S"), "-" + each});
  }
  // A month has no order with 28 to 31 days, nor a year with 365 or 366.
  around.insert(around.end(), {"P30D", "P1M", "P365D", "P1Y"});
  return around;
}

std::vector<std::string> date_times_around(const std::string& value) {
  const bool has_offset = value.size() > 6 && value[value.size() - 3] == ':' &&
                          std::string_view("+-").find(value[value.size() - 6]) != std::string_view::npos;
  const size_t zone_size = value.ends_with('Z') ? 1 : has_offset ? 6 : 0;
  const std::string local = value.substr(0, value.size() - zone_size);

  std::vector<std::string> locals = fields_stepped(local);
  locals.insert(locals.end(), {local, local + ".5", local + "1", local + ".001"});

  std::vector<std::string> around;
  for (const std::string& zone :
       std::vector<std::string>{value.substr(local.size()), "", "Z", "+01:00", "-01:00", "+14:00", "-14:00"}) {
    for (const std::string& each : locals) around.push_back(each + zone);
  }
  return around;
}

std::string upper_case(std::string text) {
  for (char& c : text) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  return text;
}

}  // namespace

std::vector<std::string> values_around(const std::string& primitive, const std::string& value) {
  if (primitive == "decimal") return decimals_around(value);
  if (is_floating_point(primitive)) return reals_around(primitive, value);
  return primitive == "duration" ? durations_around(value) : date_times_around(value);
}

std::vector<std::string> respellings(const std::string& text) {
  if (text.find('{') != std::string::npos)
    return {with_prefix(text, "p"), with_prefix(text, "z"), with_prefix(text, "")};

  std::vector<std::string> texts{text + ".0", "0" + text,       "+" + text,      text + "0",
                                 text + "E0", lower_case(text), upper_case(text)};
  texts.insert(texts.end(),
               {replace_all(text, "Z", "+00:00"), replace_all(text, "+00:00", "Z"), replace_all(text, "Z", ".0Z")});
  if (text.starts_with('P')) texts.insert(texts.end(), {"P0Y" + text.substr(1), "P0" + text.substr(1)});
  if (text == "true" || text == "false") texts.emplace_back(text == "true" ? "1" : "0");
  if (text == "1" || text == "0") texts.emplace_back(text == "1" ? "true" : "false");
  texts.insert(texts.end(), {replace_all(text, " ", "  "), " " + text, replace_all(text, " ", "\t"), "\t" + text});
  std::erase(texts, text);
  return texts;
}

}  // namespace xsdlift::datatypes
