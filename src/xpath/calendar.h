// Dates, times and durations taken apart, for arithmetic and casts. The implicit time zone is Greenwich.
#pragma once

#include <chrono>

#include "xpath/decimal.h"
#include "xpath/items.h"

namespace xsdlift::xpath {

struct Duration {
  int64_t months = 0;
  Decimal seconds;

  static Duration of(const Atom& atom);
  // Without the part that the type lacks.
  Atom as_atom(const Type& type) const;
};

// What a type lacks is taken from the first of January 1972. Throws Undecided for a year past 30,000.
struct DateTime {
  std::chrono::year_month_day day;
  Decimal seconds;          // Since midnight.
  std::optional<int> zone;  // In seconds east of Greenwich.

  static DateTime of(const Atom& atom);
  static DateTime now();
  Atom as_atom(const Type& type) const;

  DateTime plus(const Duration& duration) const;
  Decimal seconds_since_1970() const;
};

}  // namespace xsdlift::xpath
