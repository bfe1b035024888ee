#include "xpath/calendar.h"
#include "xpath/functions.h"

namespace xsdlift::xpath {
namespace {

constexpr int64_t kWidestZone = int64_t{14} * 3600;

Atom zone_atom(int seconds) { return Duration{0, seconds}.as_atom(builtin("dayTimeDuration")); }

// "days", "hours", "minutes" or "seconds". Each has the sign of the whole.
Atom part_of_seconds(const Decimal& seconds, std::string_view part) {
  const int64_t whole = seconds.rounded(Decimal::Rounding::kTowardsZero).floor();
  if (part == "days") return Atom::integer(whole / 86'400);
  if (part == "hours") return Atom::integer(whole / 3600 % 24);
  if (part == "minutes") return Atom::integer(whole / 60 % 60);
  return Atom::of(builtin("decimal"), (seconds - whole / 60 * 60).text());
}

// The name is "PART-from-TYPE".
Sequence fn_component(Call& call) {
  const std::string_view part = call.name.substr(0, call.name.find('-'));
  const std::optional<Atom> atom = call.optional(0, call.name.substr(call.name.rfind('-') + 1));
  if (!atom) return {};
  if (atom->family == Atom::Family::kDuration) {
    const Duration duration = Duration::of(*atom);
    if (part == "years" || part == "months")
      return {Atom::integer(part == "years" ? duration.months / 12 : duration.months % 12)};
    return {part_of_seconds(duration.seconds, part)};
  }

  const DateTime value = DateTime::of(*atom);
  if (part == "timezone") return value.zone ? Sequence{zone_atom(*value.zone)} : Sequence{};
  if (part == "year") return {Atom::integer(static_cast<int>(value.day.year()))};
  if (part == "month") return {Atom::integer(static_cast<unsigned>(value.day.month()))};
  if (part == "day") return {Atom::integer(static_cast<unsigned>(value.day.day()))};
  return {part_of_seconds(value.seconds, part)};
}

// The name is "adjust-TYPE-to-timezone".
Sequence fn_adjust(Call& call) {
  const std::string_view rest = call.name.substr(call.name.find('-') + 1);
  const std::string_view type = rest.substr(0, rest.find('-'));
  const std::optional<Atom> atom = call.optional(0, type);
  if (!atom) return {};

  std::optional<int> zone;
  if (const std::optional<Atom> given = call.has(1) ? call.optional(1, "dayTimeDuration") : zone_atom(0)) {
    const Decimal seconds = Duration::of(*given).seconds;
    const bool is_whole_minutes = (seconds - seconds.floor() / 60 * 60).is_zero();
    if (!is_whole_minutes || std::abs(seconds.floor()) > kWidestZone)
      throw DynamicError("FODT0003", given->text + " is no time zone");
    zone = static_cast<int>(seconds.floor());
  }
  DateTime value = DateTime::of(*atom);
  if (value.zone && zone) value = value.plus({0, *zone - *value.zone});
  value.zone = zone;
  return {value.as_atom(builtin(type))};
}

Sequence fn_date_time(Call& call) {
  const std::optional<Atom> date = call.optional(0, "date");
  const std::optional<Atom> time = call.optional(1, "time");
  if (!date || !time) return {};
  const DateTime day = DateTime::of(*date);
  const DateTime clock = DateTime::of(*time);
  if (day.zone && clock.zone && day.zone != clock.zone)
    throw DynamicError("FORG0008", "the date and the time are in different zones");
  return {DateTime{day.day, clock.seconds, day.zone ? day.zone : clock.zone}.as_atom(builtin("dateTime"))};
}

// The name is "current-TYPE".
Sequence fn_current(Call& call) {
  return {DateTime::of(call.evaluator.now()).as_atom(builtin(call.name.substr(call.name.find('-') + 1)))};
}

constexpr auto kDateTimeFunctions = std::to_array<Function>({
    {"years-from-duration", {1, 1}, fn_component},
    {"months-from-duration", {1, 1}, fn_component},
    {"days-from-duration", {1, 1}, fn_component},
    {"hours-from-duration", {1, 1}, fn_component},
    {"minutes-from-duration", {1, 1}, fn_component},
    {"seconds-from-duration", {1, 1}, fn_component},
    {"year-from-dateTime", {1, 1}, fn_component},
    {"month-from-dateTime", {1, 1}, fn_component},
    {"day-from-dateTime", {1, 1}, fn_component},
    {"hours-from-dateTime", {1, 1}, fn_component},
    {"minutes-from-dateTime", {1, 1}, fn_component},
    {"seconds-from-dateTime", {1, 1}, fn_component},
    {"timezone-from-dateTime", {1, 1}, fn_component},
    {"year-from-date", {1, 1}, fn_component},
    {"month-from-date", {1, 1}, fn_component},
    {"day-from-date", {1, 1}, fn_component},
    {"timezone-from-date", {1, 1}, fn_component},
    {"hours-from-time", {1, 1}, fn_component},
    {"minutes-from-time", {1, 1}, fn_component},
    {"seconds-from-time", {1, 1}, fn_component},
    {"timezone-from-time", {1, 1}, fn_component},
    {"adjust-dateTime-to-timezone", {1, 2}, fn_adjust},
    {"adjust-date-to-timezone", {1, 2}, fn_adjust},
    {"adjust-time-to-timezone", {1, 2}, fn_adjust},
    {"dateTime", {2, 2}, fn_date_time},
    {"current-dateTime", {0, 0}, fn_current},
    {"current-date", {0, 0}, fn_current},
    {"current-time", {0, 0}, fn_current},
    {"implicit-timezone", {0, 0}, [](Call&) { return Sequence{zone_atom(0)}; }},
});

}  // namespace

std::span<const Function> date_time_functions() { return kDateTimeFunctions; }

}  // namespace xsdlift::xpath
