// Dates, times and durations as exact values (XSD 1.0 part 2, clauses 3.2.6 and 3.2.7).
// A number of more than 28 digits in front of the point is read as the greatest one of 28.
#pragma once

#include <compare>
#include <optional>
#include <string>
#include <string_view>

#include "base/xsd_version.h"

namespace xsdlift::language {

bool is_date_time(std::string_view primitive);
// For fmt, with the year, the month, the day and the time of day as its arguments.
const char* format_of_date_time(std::string_view primitive);

// These take values that are spelled correctly. A key is equal for equal values, and only for them.
std::partial_ordering compare_date_times(std::string_view primitive, std::string_view a, std::string_view b,
                                         XsdVersion version = XsdVersion::k10);
std::string key_of_date_time(std::string_view primitive, std::string_view text, XsdVersion version = XsdVersion::k10);
// The text without a zone that a clock `seconds` east of Greenwich shows at that time, cut to the fields of the type. A
// value without a zone is taken to be at Greenwich. A time of day that runs into another day becomes the first or the
// last, and so do the other types without a year. None before the year 1, or past about 29,000.
std::optional<std::string> local_text_of(std::string_view primitive, std::string_view text, int seconds);
// Its "Z" or "+01:00". Empty if it has none.
std::string_view zone_in(std::string_view text);
// In seconds east of Greenwich; 0 if the text ends in no time zone.
int zone_offset(std::string_view text);
std::partial_ordering compare_durations(std::string_view a, std::string_view b);
std::string key_of_duration(std::string_view text);

}  // namespace xsdlift::language
