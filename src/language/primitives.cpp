#include "language/primitives.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <utility>

#include "base/text.h"
#include "language/date_time.h"
#include "language/floats.h"
#include "schema/builtins.h"

namespace xsdlift::language {
namespace {

std::map<std::string, Primitive> make_primitives(XsdVersion version) {
  const bool is_11 = version == XsdVersion::k11;
  const std::string zone = R"((Z|[+\-]((0[0-9]|1[0-3]):[0-5][0-9]|14:00))?)";
  const std::string year =
      is_11 ? "-?([1-9][0-9]{3,}|0[0-9]{3})" : "-?([1-9][0-9]{3,}|0[1-9][0-9]{2}|00[1-9][0-9]|000[1-9])";
  const std::string month = "(0[1-9]|1[0-2])";
  const std::string month_day = "(" + month + "-(0[1-9]|1[0-9]|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31)";
  const std::string fourth = "(0[48]|[2468][048]|[13579][26])";
  const std::string leap_year =
      "-?(([1-9][0-9]*)?([0-9]{2}" + fourth + "|" + fourth + "00)|[1-9][0-9]*0000" + (is_11 ? "|0000)" : ")");
  const std::string date = "(" + year + "-" + month_day + "|" + leap_year + "-02-29)";
  const std::string time = R"((([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\.[0-9]+)?|24:00:00(\.0+)?))";
  const std::string decimal = R"([+\-]?([0-9]+(\.[0-9]*)?|\.[0-9]+))";
  const std::string real = decimal + R"(([eE][+\-]?[0-9]+)?|-?INF|NaN)" + (is_11 ? R"(|\+INF)" : "");
  const std::string seconds = R"([0-9]+(\.[0-9]+)?S)";
  const std::string clock = "T([0-9]+H([0-9]+M)?(" + seconds + ")?|[0-9]+M(" + seconds + ")?|" + seconds + ")";
  const std::string duration =
      "-?P(([0-9]+Y([0-9]+M)?([0-9]+D)?|[0-9]+M([0-9]+D)?|[0-9]+D)(" + clock + ")?|" + clock + ")";
  const std::string b64 = "[A-Za-z0-9+/] ?";
  const std::string base64 = "((" + b64 + "){4})*((" + b64 + "){2}[AEIMQUYcgkosw048] ?=|" + b64 + "[AQgw] ?= ?=)?";
  // Characters that a URI lacks count as escaped. What is left to get wrong: the scheme, escapes, brackets, a second
  // '#'.
  const auto none_of = [](const std::string& delimiters) { return "([^%#" + delimiters + "]|%[0-9A-Fa-f]{2})"; };
  const std::string plain = none_of(R"(?\[\])");
  const std::string host = "//(" + none_of(R"(/?\[\]@)") + R"(*@)?\[[0-9A-Fa-f:.]+\](:[0-9]*)?)";
  const std::string tail = "(/" + plain + R"(*)?(\?)" + none_of("") + "*)?";
  const std::string scheme = R"([A-Za-z][A-Za-z0-9+.\-]*:)";
  const std::string uri = "(" + scheme + none_of("/") + none_of("") + "*|((" + scheme + ")?(" + host + ")?|" +
                          none_of(R"(:/?\[\])") + "+)" + tail + ")(#" + none_of("") + "*)?";
  const std::string name = R"(([\i-[:]][\c-[:]]*:)?[\i-[:]][\c-[:]]*)";
  const std::vector<std::string> reals{"1", "0", "1.5", "-1", "1E3", "INF", "-INF", "NaN"};
  return {
      {"string", {R"([\s\S]*)", {"text", "en", "a", "1", "two words", "", "%", "a:b"}}},
      {"boolean", {"true|false|1|0", {"true", "false", "1", "0"}}},
      {"decimal", {decimal, {"1", "0", "2", "-1", "1.5", "10", "100", "0.001"}}},
      {"float", {real, reals}},
      {"double", {real, reals}},
      {"duration", {duration, {"P1D", "PT30S", "P1Y2M", "-P1D"}}},
      {"dateTime",
       {date + "T" + time + zone,
        {"2024-05-17T09:30:00Z", "2024-05-17T09:30:00", "1901-01-01T00:00:00Z", "9000-01-01T00:00:00Z"}}},
      {"time", {time + zone, {"09:30:00", "09:30:00Z", "00:00:00", "23:59:59"}}},
      {"date", {date + zone, {"2024-05-17", "2024-05-17Z", "1901-01-01", "9000-01-01"}}},
      {"gYearMonth", {year + "-" + month + zone, {"2024-05", "1901-01", "9000-01"}}},
      {"gYear", {year + zone, {"2024", "1901", "9000", "2024Z"}}},
      {"gMonthDay", {"--(" + month_day + "|02-29)" + zone, {"--05-17", "--01-01", "--12-31"}}},
      {"gDay", {"---(0[1-9]|[12][0-9]|3[01])" + zone, {"---17", "---01", "---31"}}},
      // The first edition of XSD 1.0 wrote "--05--", and its test suite still does.
      {"gMonth", {"--" + month + (is_11 ? "" : "(--)?") + zone, {"--05", "--01", "--12"}}},
      {"hexBinary", {"([0-9A-Fa-f]{2})*", {"0A", "0A1B2C3D4E5F", ""}}},
      {"base64Binary", {base64, {"dGV4dA==", "YWJj", ""}}},
      {"anyURI", {is_11 ? R"([\s\S]*)" : uri, {"urn:example:a", "http://example.org/a", "a", ""}}},
      {"QName", {name, {"name", "xml:lang"}}},
      {"NOTATION", {name, {}}},
  };
}

// NaN equals itself, and has no order with any other value.
std::partial_ordering compare_reals(double a, double b) {
  return std::isnan(a) && std::isnan(b) ? std::partial_ordering::equivalent : a <=> b;
}

std::string magnitudes_equal_to(const Decimal& value) {
  return "0*" + value.whole + (value.fraction.empty() ? R"((\.0*)?)" : R"(\.)" + value.fraction + "0*");
}

std::string magnitudes_beyond(const Decimal& bound, bool above) {
  const auto digits_beyond = [&](char digit) -> std::string {
    if (digit == (above ? '9' : '0')) return "";
    return above ? fmt::format("[{}-9]", static_cast<char>(digit + 1))
                 : fmt::format("[0-{}]", static_cast<char>(digit - 1));
  };
  const std::string& whole = bound.whole;
  const std::string any_fraction = R"((\.[0-9]*)?)";
  std::vector<std::string> ways;
  if (above) ways.push_back(fmt::format("[1-9][0-9]{{{},}}{}", whole.size(), any_fraction));
  if (!above && !whole.empty()) ways.push_back(fmt::format("[0-9]{{0,{}}}{}", whole.size() - 1, any_fraction));
  for (size_t at = 0; at < whole.size(); ++at) {
    const std::string digit = digits_beyond(whole[at]);
    if (!digit.empty())
      ways.push_back(fmt::format("{}{}[0-9]{{{}}}{}", whole.substr(0, at), digit, whole.size() - at - 1, any_fraction));
  }
  for (size_t at = 0; at < bound.fraction.size(); ++at) {
    const std::string start = whole + R"(\.)" + bound.fraction.substr(0, at);
    const std::string digit = digits_beyond(bound.fraction[at]);
    if (!digit.empty()) ways.push_back(start + digit + "[0-9]*");
    if (!above) ways.push_back(start);
  }
  if (above) ways.push_back(whole + R"(\.)" + bound.fraction + "0*[1-9][0-9]*");
  if (!above && !bound.fraction.empty()) ways.push_back(whole);
  return ways.empty() ? "[0-[0]]" : "0*(" + join(ways, "|") + ")";
}

}  // namespace

const Primitive& primitive_named(const std::string& name, XsdVersion version) {
  static const std::array primitives{make_primitives(XsdVersion::k10), make_primitives(XsdVersion::k11)};
  return primitives.at(static_cast<size_t>(version)).at(name);
}

Facet lexical_space_of(const Type& atomic) {
  return {primitive_named(atomic.primitive, atomic.version).lexical, &schema::primitive_of(atomic)};
}

std::string normalise(std::string_view text, schema::Whitespace whitespace) {
  if (whitespace == schema::Whitespace::kCollapse) return collapse(text);
  std::string value(text);
  for (char& c : value) c = whitespace == schema::Whitespace::kReplace && is_blank(c) ? ' ' : c;
  return value;
}

std::partial_ordering compare_values(std::string_view primitive, std::string_view a, std::string_view b,
                                     XsdVersion version) {
  if (primitive == "decimal") return DecimalView(a).compare(DecimalView(b));
  if (is_floating_point(primitive)) return compare_reals(parse_float(primitive, a), parse_float(primitive, b));
  if (primitive == "duration") return compare_durations(a, b);
  return is_date_time(primitive) ? compare_date_times(primitive, a, b, version) : std::partial_ordering::unordered;
}

std::string canonical_value(std::string_view primitive, std::string_view value, XsdVersion version) {
  if (primitive == "decimal") return Decimal::parse(value).text();
  if (primitive == "boolean") return value == "1" || value == "true" ? "true" : "false";
  if (primitive == "hexBinary") return lower_case(value);
  if (primitive == "base64Binary") return replace_all(value, " ", "");
  if (is_floating_point(primitive)) return fmt::format("{}", parse_float(primitive, value) + 0.0);
  if (primitive == "duration") return key_of_duration(value);
  return is_date_time(primitive) ? key_of_date_time(primitive, value, version) : std::string(value);
}

size_t length_of_value(std::string_view primitive, std::string_view value) {
  if (primitive == "hexBinary") return value.size() / 2;
  if (primitive != "base64Binary") return count_characters(value);
  return static_cast<size_t>(std::ranges::count_if(value, [](char c) { return c != ' ' && c != '='; })) * 3 / 4;
}

DecimalView::DecimalView(std::string_view text) : negative(text.starts_with('-')) {
  while (!text.empty() && (text[0] == '0' || text[0] == '+' || text[0] == '-')) text.remove_prefix(1);
  const auto point = static_cast<size_t>(std::ranges::find(text, '.') - text.begin());
  whole = text.substr(0, point);
  fraction = text.substr(std::min(point + 1, text.size()));
  while (fraction.ends_with('0')) fraction.remove_suffix(1);
  if (whole.empty() && fraction.empty()) negative = false;
}

std::strong_ordering DecimalView::compare(const DecimalView& other) const {
  if (negative != other.negative) return other.negative <=> negative;
  const auto order =
      std::tuple(whole.size(), whole, fraction) <=> std::tuple(other.whole.size(), other.whole, other.fraction);
  return negative ? 0 <=> order : order;
}

Decimal Decimal::parse(std::string_view text) {
  const DecimalView number(text);
  return {number.negative, std::string(number.whole), std::string(number.fraction)};
}

std::string Decimal::text() const {
  return fmt::format("{}{}{}{}", negative ? "-" : "", whole.empty() ? "0" : whole, fraction.empty() ? "" : ".",
                     fraction);
}

std::string decimals_equal_to(const Decimal& value) {
  const char* sign = value.negative ? "-" : value.text() == "0" ? R"([+\-]?)" : R"(\+?)";
  return sign + magnitudes_equal_to(value);
}

std::string decimals_beyond(const Decimal& bound, bool above) {
  const std::string own_sign = bound.negative ? "-" : R"(\+?)";
  const std::string other_sign = bound.negative ? R"(\+?)" : "-";
  if (above != bound.negative) return own_sign + magnitudes_beyond(bound, true);
  const std::string across = bound.text() == "0" ? magnitudes_beyond(bound, true) : "[0-9.]*";
  return own_sign + magnitudes_beyond(bound, false) + "|" + other_sign + across;
}

std::string decimals_with_digits(uint64_t total) {
  std::vector<std::string> ways;
  for (uint64_t whole = 0; whole <= total; ++whole) {
    const std::string digits = whole == 0 ? "" : fmt::format("[1-9][0-9]{{{}}}", whole - 1);
    ways.push_back(fmt::format(R"({}(\.[0-9]{{0,{}}}0*)?)", digits, total - whole));
  }
  return R"([+\-]?0*()" + join(ways, "|") + ")";
}

}  // namespace xsdlift::language
