// The texts of a date or time that come before or after a bound, as a language.
//
// Among texts with one zone, the order of the values is that of their fields from left to right. So the bound is moved
// into that zone, and a text is before it if it has the same first fields, and then a smaller one:
//
//   before 2020-03-05    (less than 2020)-*-*   or   2020-(less than 3)-*   or   2020-03-(less than 5)
//
// That is exact for no zone and for whole hours. A text in any other zone lies between what it would be at -14:00 and
// at +14:00.
//
// A duration is judged by its first field. The fields after that make it longer, and by little if they have two digits.
#include <fmt/format.h>

#include <array>

#include "base/text.h"
#include "datatypes/value_languages.h"
#include "language/date_time.h"
#include "language/primitives.h"

namespace xsdlift::datatypes {
namespace {

constexpr int kSecondsInHour = 3600;
constexpr int kWidestHours = 14;
constexpr const char* kOtherZone = R"(.*[+\-][0-9]{2}:(0[1-9]|[1-5][0-9]))";

std::string zone_text(int hours) { return fmt::format("{}{:02}:00", hours < 0 ? '-' : '+', std::abs(hours)); }

struct DurationField {
  const char* start;
  char unit;
  const char* large_rest;  // More than any later fields of two digits.
};
constexpr auto kDurationFields = std::to_array<DurationField>({{"P", 'Y', "100M100DT100H100M100S"},
                                                               {"P", 'M', "100DT100H100M100S"},
                                                               {"P", 'D', "T100H100M100S"},
                                                               {"PT", 'H', "100M100S"},
                                                               {"PT", 'M', "100S"},
                                                               {"PT", 'S', ""}});
constexpr uint64_t kMostUnits = 1'000'000'000'000'000;

// The least number for which a test holds that holds for all greater ones too. kMostUnits if there is none below that.
uint64_t first_number_where(const std::function<bool(uint64_t)>& holds) {
  uint64_t low = 0;
  for (uint64_t high = kMostUnits; low < high;) {
    const uint64_t middle = (low + high) / 2;
    if (holds(middle)) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return low;
}

}  // namespace

// `local` and the result leave the zone open.
Term ValueLanguages::date_times_beyond(const std::string& local, std::partial_ordering side) {
  const Term rest = pattern("([^0-9.].*)?");
  std::vector<Term> ways;
  const bool is_before_era = local.starts_with("-0");
  for (size_t start = is_before_era ? 0 : local.find_first_of("0123456789"); start != std::string::npos;) {
    const size_t end = std::min(local.find_first_not_of("0123456789.", start + 1), local.size());
    const Decimal field = Decimal::parse(local.substr(start, end - start));
    const Term same_start = terms_.literal(to_characters(local.substr(0, start)));
    if (std::is_neq(side)) {
      const Term number =
          terms_.intersection({pattern(decimals_beyond(field, std::is_gt(side))), pattern("-?[0-9][0-9.]*")});
      ways.push_back(terms_.sequence({same_start, number, rest}));
    } else if (end == local.size()) {
      ways.push_back(terms_.sequence({same_start, pattern(decimals_equal_to(field)), rest}));
    }
    start = local.find_first_of("0123456789", end);
  }
  return terms_.choice(ways);
}

// Those texts that fit if they have this zone, which may be empty. None if the bound is out of range.
std::optional<Term> ValueLanguages::date_times_within(const std::string& primitive, const std::string& name,
                                                      const std::string& bound, const std::string& zone) {
  // One without a zone could be in any.
  const bool is_least = name.starts_with("min");
  const bool is_alike = zone.empty() != key_of_date_time(primitive, bound).ends_with('Z');
  const int offset =
      zone_offset("00" + zone) + (is_alike ? 0 : (is_least ? kWidestHours : -kWidestHours) * kSecondsInHour);
  const std::optional<std::string> local = local_text_of(primitive, bound, offset);
  const std::optional<std::string> day_before = local_text_of(primitive, bound, offset - 24 * kSecondsInHour);
  if (!local || !day_before) return std::nullopt;

  Term equal = date_times_beyond(*local, std::partial_ordering::equivalent);
  if (local->ends_with("T00:00:00"))
    equal = terms_.choice(
        {equal, date_times_beyond(replace_all(*day_before, "T00", "T24"), std::partial_ordering::equivalent)});

  const std::partial_ordering order = compare_date_times(primitive, *local + zone, bound);
  if (name == "enumeration") return std::is_eq(order) ? equal : kNothing;
  const Term beyond =
      date_times_beyond(*local, is_least ? std::partial_ordering::greater : std::partial_ordering::less);
  return bound_allows(name, order) ? terms_.choice({beyond, equal}) : terms_.difference(beyond, equal);
}

Language ValueLanguages::of_date_time(const Type& type, const std::string& name, const std::string& value) {
  if (type.version == XsdVersion::k10) return of_date_time_in_10(type.primitive, name, value);

  // Near the year 0000, the two versions count days differently.
  const bool has_year = type.primitive.starts_with("date") || type.primitive.starts_with("gYear");
  if (has_year && (value.starts_with('-') || value.starts_with("0000") || value.starts_with("0001-01")))
    return undecided();
  if (type.primitive != "time") return of_date_time_in_10(type.primitive, name, value);

  // In XSD 1.1, the time 24:00:00 is 00:00:00.
  const auto with_midnight = [&](Term texts) {
    const Term after_midnight = terms_.derivative(terms_.derivative(texts, '0'), '0');
    return terms_.choice({terms_.difference(texts, pattern("24.*")), terms_.sequence(pattern("24"), after_midnight)});
  };
  const Language texts = of_date_time_in_10("time", name, value.starts_with("24") ? "00" + value.substr(2) : value);
  return {with_midnight(texts.upper), with_midnight(texts.lower)};
}

Language ValueLanguages::of_date_time_in_10(const std::string& primitive, const std::string& name,
                                            const std::string& value) {
  std::map<int, Term> by_hours;
  std::map<Term, std::vector<Term>> zones;  // Many give the same date.
  for (int hours = -kWidestHours; hours <= kWidestHours; ++hours) {
    const std::optional<Term> within = date_times_within(primitive, name, value, zone_text(hours));
    if (!within) return undecided();
    by_hours[hours] = *within;
    zones[*within].push_back(pattern(hours == 0 ? R"(Z|[+\-]00:00)" : replace_all(zone_text(hours), "+", "\\+")));
  }
  const std::optional<Term> without_zone = date_times_within(primitive, name, value, "");
  if (!without_zone) return undecided();

  std::vector<Term> exact{terms_.difference(*without_zone, pattern(R"(.*(Z|[+\-][0-9]{2}:[0-9]{2}))"))};
  for (const auto& [within, endings] : zones)
    exact.push_back(terms_.intersection({within, terms_.sequence(pattern(".*"), terms_.choice(endings))}));

  const std::vector<Term> ends{by_hours.at(-kWidestHours), by_hours.at(kWidestHours)};
  Language others{terms_.choice(ends), terms_.intersection(ends)};
  if (name == "enumeration") others = key_of_date_time(primitive, value).ends_with('Z') ? undecided() : Language{};
  return any_of({Language::exactly(terms_.choice(exact)), all_of({others, Language::exactly(pattern(kOtherZone))})});
}

Language ValueLanguages::of_duration_bound(const std::string& name, const std::string& bound) {
  std::vector<Language> parts;
  for (const std::string sign : {"", "-"}) {
    const bool takes_long_ones = name.starts_with("min") == sign.empty();
    for (const DurationField& field : kDurationFields) {
      // The first fields that fit with this after them.
      const auto fitting = [&](const char* rest, uint64_t more) {
        const uint64_t turn = first_number_where([&](uint64_t number) {
          const std::string text = fmt::format("{}{}{}{}{}", sign, field.start, number + more, field.unit, rest);
          return bound_allows(name, compare_durations(text, bound)) == takes_long_ones;
        });
        const Term number = terms_.intersection(
            {decimals_within(std::to_string(turn), takes_long_ones, takes_long_ones), pattern("[0-9]+")});
        return turn == kMostUnits ? std::nullopt : std::optional(terms_.sequence(pattern(sign + field.start), number));
      };
      const bool is_seconds = field.unit == 'S';
      const std::optional<Term> alone = fitting("", 0);
      const std::optional<Term> with_rest = fitting(field.large_rest, is_seconds ? 1 : 0);
      const Term any_number = pattern(sign + field.start + "[0-9]+");
      const std::string unit(1, field.unit);
      const Term any_rest = pattern(is_seconds ? R"(\.[0-9]+S)" : unit + ".+");
      const Term short_rest = is_seconds ? any_rest : pattern(unit + R"((T?[0-9]{1,2}(\.[0-9]+)?[MDHS])+)");
      if (!alone || !with_rest) {
        parts.push_back({terms_.sequence(any_number, terms_.choice({pattern(unit), any_rest})), kNothing});
        continue;
      }

      parts.push_back(Language::exactly(terms_.sequence(*alone, pattern(unit))));
      const Term with_short_rest = terms_.sequence(*with_rest, short_rest);
      const Term by_first_field = terms_.sequence(*alone, any_rest);
      const Term with_long_rest = terms_.sequence(any_number, terms_.difference(any_rest, short_rest));
      parts.push_back(takes_long_ones ? Language{terms_.choice({with_short_rest, with_long_rest}), by_first_field}
                                      : Language{by_first_field, with_short_rest});
    }
  }
  return any_of(parts);
}

}  // namespace xsdlift::datatypes
