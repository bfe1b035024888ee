#include "language/date_time.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <map>

namespace xsdlift::language {
namespace {

using Wide = __int128;

constexpr Wide kGreatestNumber = Wide{100'000'000'000'000} * 100'000'000'000'000 - 1;
constexpr Wide kSecondsInDay = 86400;
constexpr Wide kWidestZone = Wide{14} * 3600;

struct Seconds {
  Wide whole = 0;        // Rounded down.
  std::string fraction;  // Digits, without trailing zeros.

  Seconds plus(Wide more) const { return {whole + more, fraction}; }
  std::strong_ordering operator<=>(const Seconds&) const = default;

  Seconds negated() const {
    if (fraction.empty()) return {-whole};
    std::string rest = fraction;
    for (char& digit : rest) digit = static_cast<char>('9' - digit + '0');
    ++rest.back();
    return {-whole - 1, rest};
  }
};

bool starts_with_digit(std::string_view text) { return !text.empty() && text[0] >= '0' && text[0] <= '9'; }

Wide take_number(std::string_view& text) {
  Wide number = 0;
  for (; starts_with_digit(text); text.remove_prefix(1))
    number = std::min(number * 10 + (text[0] - '0'), kGreatestNumber);
  return number;
}

std::string take_fraction(std::string_view& text) {
  if (!text.starts_with('.')) return "";
  std::string digits;
  for (text.remove_prefix(1); starts_with_digit(text); text.remove_prefix(1)) digits += text[0];
  digits.erase(digits.find_last_not_of('0') + 1);
  return digits;
}

Wide floor_divide(Wide a, Wide b) { return a / b - (a % b < 0 ? 1 : 0); }

// The first day of that month, counted from a fixed day. The month may be out of range.
Wide day_number(Wide year, Wide month) {
  // Years start in March here, so that a leap day is the last.
  const Wide years = floor_divide(month - 3, 12);
  year += years;
  month -= 3 + 12 * years;
  return 365 * year + floor_divide(year, 4) - floor_divide(year, 100) + floor_divide(year, 400) + (153 * month + 2) / 5;
}

struct DateTime {
  Seconds seconds;
  bool zoned = false;
};

// In seconds east of Greenwich.
std::optional<Wide> take_zone(std::string_view& text) {
  const std::string_view zone = zone_in(text);
  text.remove_suffix(zone.size());
  if (zone.empty()) return std::nullopt;
  if (zone == "Z") return 0;
  std::string_view hours = zone.substr(1);
  std::string_view minutes = zone.substr(4);
  return (take_number(hours) * 60 + take_number(minutes)) * (zone[0] == '+' ? 60 : -60);
}

DateTime parse_date_time(std::string_view primitive, std::string_view text, XsdVersion version = XsdVersion::k10) {
  enum Field : size_t { kYear, kMonth, kDay, kHour, kMinute, kSecond };
  const std::optional<Wide> zone = take_zone(text);

  // What the type lacks is taken from January of a leap year.
  std::array<Wide, 6> fields{2000, 1, 1, 0, 0, 0};
  size_t field = primitive.starts_with("gMonth") ? kMonth : kYear;
  if (primitive == "gDay") field = kDay;
  if (primitive == "time") field = kHour;

  const bool before_era = field == kYear && text.starts_with('-');
  while (!text.empty() && field < fields.size()) {
    if (starts_with_digit(text)) {
      fields.at(field++) = take_number(text);
    } else {
      text.remove_prefix(1);
    }
  }

  // XSD 1.0 has no year 0, which is a leap year. In 1.1, a time of 24:00:00 is the start of its day.
  Wide month = day_number(before_era ? -fields[kYear] : fields[kYear], fields[kMonth]);
  if (before_era && version == XsdVersion::k10) month += 366;
  if (primitive == "time" && version == XsdVersion::k11) fields[kHour] %= 24;
  const Wide minutes = ((month + fields[kDay]) * 24 + fields[kHour]) * 60 + fields[kMinute];
  return {{minutes * 60 + fields[kSecond] - zone.value_or(0), take_fraction(text)}, zone.has_value()};
}

struct Duration {
  Wide months = 0;
  Seconds seconds;
};

Duration parse_duration(std::string_view text) {
  const bool is_negative = text.starts_with('-');
  Duration duration;
  for (bool in_time = false; !text.empty(); text.remove_prefix(std::min<size_t>(text.size(), 1))) {
    const Wide number = take_number(text);
    if (text.starts_with('.')) duration.seconds.fraction = take_fraction(text);

    const char unit = text.empty() ? '\0' : text[0];
    in_time = in_time || unit == 'T';
    if (unit == 'Y') duration.months += number * 12;
    if (unit == 'M') (in_time ? duration.seconds.whole : duration.months) += number * (in_time ? 60 : 1);
    if (unit == 'D') duration.seconds.whole += number * kSecondsInDay;
    if (unit == 'H') duration.seconds.whole += number * 3600;
    if (unit == 'S') duration.seconds.whole += number;
  }
  return is_negative ? Duration{-duration.months, duration.seconds.negated()} : duration;
}

}  // namespace

bool is_date_time(std::string_view primitive) {
  return primitive.starts_with("date") || primitive == "time" || primitive.starts_with('g');
}

std::partial_ordering compare_date_times(std::string_view primitive, std::string_view a, std::string_view b,
                                         XsdVersion version) {
  const DateTime x = parse_date_time(primitive, a, version);
  const DateTime y = parse_date_time(primitive, b, version);
  if (x.zoned == y.zoned) return x.seconds <=> y.seconds;

  // One without a zone could be in any.
  if (x.seconds.plus(kWidestZone) < y.seconds) return std::partial_ordering::less;
  return y.seconds.plus(kWidestZone) < x.seconds ? std::partial_ordering::greater : std::partial_ordering::unordered;
}

std::string key_of_date_time(std::string_view primitive, std::string_view text, XsdVersion version) {
  const DateTime date_time = parse_date_time(primitive, text, version);
  return fmt::format("{}.{}{}", date_time.seconds.whole, date_time.seconds.fraction, date_time.zoned ? "Z" : "");
}

const char* format_of_date_time(std::string_view primitive) {
  static const std::map<std::string_view, const char*> forms{{"dateTime", "{0}-{1:02}-{2:02}T{3}"},
                                                             {"time", "{3}"},
                                                             {"date", "{0}-{1:02}-{2:02}"},
                                                             {"gYearMonth", "{0}-{1:02}"},
                                                             {"gYear", "{0}"},
                                                             {"gMonthDay", "--{1:02}-{2:02}"},
                                                             {"gMonth", "--{1:02}"},
                                                             {"gDay", "---{2:02}"}};
  return forms.at(primitive);
}

std::optional<std::string> local_text_of(std::string_view primitive, std::string_view text, int seconds) {
  // The period that `parse_date_time` puts such a value in.
  Seconds date_time = parse_date_time(primitive, text).seconds.plus(seconds);
  if (primitive == "time" || primitive == "gDay" || primitive.starts_with("gMonth")) {
    const int days = primitive == "time" ? 1 : primitive == "gDay" ? 30 : 365;
    const Seconds first = parse_date_time("date", "2000-01-01").seconds;
    date_time = std::clamp(date_time, first, first.plus(days * kSecondsInDay));
  }

  const Wide since_1970 = date_time.whole - parse_date_time("date", "1970-01-01").seconds.whole;
  const Wide day = floor_divide(since_1970, kSecondsInDay);
  constexpr Wide kFirstDay = -719'193;   // -0001-12-01
  constexpr Wide kLastDay = 10'000'000;  // In the year 29349.
  if (day < kFirstDay || day > kLastDay) return std::nullopt;
  const std::chrono::year_month_day date{std::chrono::sys_days(std::chrono::days(static_cast<int>(day)))};
  const auto second = static_cast<int>(since_1970 - day * kSecondsInDay);
  const bool is_end_of_day = primitive == "time" && date.day() == std::chrono::day(2);

  const std::string clock = fmt::format("{:02}:{:02}:{:02}{}{}", is_end_of_day ? 24 : second / 3600, second / 60 % 60,
                                        second % 60, date_time.fraction.empty() ? "" : ".", date_time.fraction);
  return fmt::format(
      fmt::runtime(format_of_date_time(primitive)),
      date.year() == std::chrono::year(0) ? "-0001" : fmt::format("{:04}", static_cast<int>(date.year())),
      static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()), clock);
}

std::string_view zone_in(std::string_view text) {
  if (text.ends_with('Z')) return text.substr(text.size() - 1);
  const std::string_view zone = text.substr(text.size() - std::min<size_t>(text.size(), 6));
  return zone.size() == 6 && zone[3] == ':' && (zone[0] == '+' || zone[0] == '-') ? zone : "";
}

int zone_offset(std::string_view text) { return static_cast<int>(take_zone(text).value_or(0)); }

// One duration is less than another if it is so from each of four days that XSD names.
std::partial_ordering compare_durations(std::string_view a, std::string_view b) {
  const Duration x = parse_duration(a);
  const Duration y = parse_duration(b);
  const auto order_from = [&](Wide year, Wide month) -> std::partial_ordering {
    const auto end = [&](const Duration& each) {
      return each.seconds.plus(day_number(year, month + each.months) * kSecondsInDay);
    };
    return end(x) <=> end(y);
  };

  const std::array orders{order_from(1696, 9), order_from(1697, 2), order_from(1903, 3), order_from(1903, 7)};
  return std::ranges::count(orders, orders[0]) == 4 ? orders[0] : std::partial_ordering::unordered;
}

std::string key_of_duration(std::string_view text) {
  const Duration duration = parse_duration(text);
  return fmt::format("{} {}.{}", duration.months, duration.seconds.whole, duration.seconds.fraction);
}

}  // namespace xsdlift::language
