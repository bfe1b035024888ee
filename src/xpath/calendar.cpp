#include "xpath/calendar.h"

#include <fmt/format.h>

#include "language/date_time.h"

namespace xsdlift::xpath {
namespace {

namespace chrono = std::chrono;

constexpr int64_t kSecondsInDay = 86'400;
constexpr int64_t kLastYear = 30'000;

void check_year(int64_t year) {
  if (std::abs(year) > kLastYear) throw Undecided(fmt::format("a calculation needs a year past {}", kLastYear));
}

Decimal take_number(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_of("0123456789"), text.size()));
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789."));
  text.remove_prefix(digits.size());
  return Decimal::parse(digits);
}

// Takes the whole units out of `seconds`.
int64_t take_units(Decimal& seconds, int64_t unit) {
  const int64_t whole = seconds.floor();
  const int64_t count = whole / unit - (whole % unit < 0 ? 1 : 0);
  seconds = seconds - count * unit;
  return count;
}

std::string clock_text(Decimal seconds) {
  const int64_t hours = take_units(seconds, 3600);
  const int64_t minutes = take_units(seconds, 60);
  return fmt::format("{:02}:{:02}:{}{}", hours, minutes, seconds.floor() < 10 ? "0" : "", seconds.text());
}

std::string zone_text(const std::optional<int>& zone) {
  if (zone.value_or(0) == 0) return zone ? "Z" : "";
  return fmt::format("{}{:02}:{:02}", *zone < 0 ? '-' : '+', std::abs(*zone) / 3600, std::abs(*zone) / 60 % 60);
}

}  // namespace

Duration Duration::of(const Atom& atom) {
  Duration duration;
  const size_t clock = atom.text.find('T');
  for (std::string_view rest = atom.text; !rest.empty(); rest.remove_prefix(1)) {
    const Decimal number = take_number(rest) * (atom.text.starts_with('-') ? -1 : 1);
    const bool is_in_clock = atom.text.size() - rest.size() > clock;
    if (!is_in_clock && rest[0] != 'D') {
      duration.months += number.floor() * (rest[0] == 'Y' ? 12 : 1);
      continue;
    }
    constexpr std::array<int64_t, 4> kSecondsIn{kSecondsInDay, 3600, 60, 1};
    duration.seconds = duration.seconds + number * kSecondsIn.at(std::string_view("DHMS").find(rest[0]));
  }
  return duration;
}

Atom Duration::as_atom(const Type& type) const {
  const bool has_only_months = type.name.local == "yearMonthDuration";
  const int64_t own_months = type.name.local == "dayTimeDuration" ? 0 : months;
  Decimal rest = has_only_months ? 0 : seconds;
  const bool is_negative = own_months < 0 || rest.is_negative();
  if (is_negative) rest = rest * -1;

  const auto part = [](int64_t count, char unit) { return count == 0 ? "" : fmt::format("{}{}", count, unit); };
  std::string text = part(std::abs(own_months) / 12, 'Y') + part(std::abs(own_months) % 12, 'M');
  text += part(take_units(rest, kSecondsInDay), 'D');
  if (!rest.is_zero()) text += 'T';
  text += part(take_units(rest, 3600), 'H');
  text += part(take_units(rest, 60), 'M');
  if (!rest.is_zero()) text += rest.text() + 'S';
  if (text.empty()) text = has_only_months ? "0M" : "T0S";
  return Atom::of(type, (is_negative ? "-P" : "P") + text);
}

DateTime DateTime::of(const Atom& atom) {
  const std::string& primitive = atom.type->primitive;
  const std::string_view zone = language::zone_in(atom.text);
  std::string_view rest = std::string_view(atom.text).substr(0, atom.text.size() - zone.size());

  std::array<Decimal, 6> fields{1972, 1, 1, 0, 0, 0};
  size_t field = primitive.starts_with("gMonth") ? 1 : 0;
  if (primitive == "gDay") field = 2;
  if (primitive == "time") field = 3;
  const int64_t era = field == 0 && rest.starts_with('-') ? -1 : 1;
  while (!rest.empty() && field < fields.size()) fields.at(field++) = take_number(rest);
  check_year(fields[0].floor());

  const auto number = [&](size_t at) { return static_cast<int>(fields.at(at).floor()); };
  DateTime midnight{chrono::year(static_cast<int>(era) * number(0)) / number(1) / number(2)};
  if (!zone.empty()) midnight.zone = language::zone_offset(atom.text);
  const int64_t hours = primitive == "time" ? number(3) % 24 : number(3);
  return midnight.plus({0, fields[5] + (hours * 60 + number(4)) * 60});
}

DateTime DateTime::now() {
  const auto since_1970 = chrono::floor<chrono::seconds>(chrono::system_clock::now()).time_since_epoch();
  return DateTime{chrono::year(1970) / 1 / 1, 0, 0}.plus({0, since_1970.count()});
}

Atom DateTime::as_atom(const Type& type) const {
  const int year = static_cast<int>(day.year());
  const std::string text =
      fmt::format(fmt::runtime(language::format_of_date_time(type.primitive)),
                  fmt::format("{}{:04}", year < 0 ? "-" : "", std::abs(year)), static_cast<unsigned>(day.month()),
                  static_cast<unsigned>(day.day()), clock_text(seconds));
  return Atom::of(type, text + zone_text(zone));
}

DateTime DateTime::plus(const Duration& duration) const {
  DateTime later{day, seconds + duration.seconds, zone};
  const int64_t days = take_units(later.seconds, kSecondsInDay);
  check_year(std::abs(static_cast<int>(day.year())) + std::abs(duration.months) / 12 + std::abs(days) / 365);

  later.day += chrono::months(duration.months);
  if (!later.day.ok()) later.day = later.day.year() / later.day.month() / chrono::last;
  later.day = chrono::sys_days(later.day) + chrono::days(days);
  return later;
}

Decimal DateTime::seconds_since_1970() const {
  return seconds + (chrono::sys_days(day).time_since_epoch().count() * kSecondsInDay - zone.value_or(0));
}

}  // namespace xsdlift::xpath
