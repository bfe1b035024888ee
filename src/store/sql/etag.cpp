#include "store/sql/etag.h"

#include <fmt/format.h>

#include <algorithm>
#include <random>

namespace xsdlift::store {
namespace {

// With fewer, a client could meet an old ETag again.
constexpr size_t kLeastCharacters = 8;

std::string random_digits() {
  thread_local std::mt19937_64 random([] {
    std::random_device device;
    return uint64_t{device()} << 32 | device();
  }());
  return fmt::format("{:016x}", random());
}

// Version 4 of RFC 9562.
std::string random_uuid() {
  const std::string digits = random_digits() + random_digits();
  return fmt::format("{}-{}-4{}-8{}-{}", digits.substr(0, 8), digits.substr(8, 4), digits.substr(12, 3),
                     digits.substr(15, 3), digits.substr(18, 12));
}

// SQLite takes any words as a type, such as "integer unsigned".
bool has_type(const SqlColumn& column, std::initializer_list<std::string_view> parts) {
  return std::ranges::any_of(parts, [&](std::string_view part) { return column.type.find(part) != std::string::npos; });
}

}  // namespace

Sql next_etag(const SqlConnection& connection, const SqlColumn& column) {
  const bool is_other_type = has_type(column, {"[]", "interval", "point", "range"});
  if (!is_other_type && has_type(column, {"int", "num", "dec", "real", "doub", "float", "serial"}))
    return {fmt::format("coalesce({}, 0) + 1", connection.quoted(column.name))};
  if (column.type == "uuid") return {"?", {SqlValue::text(random_uuid())}};

  const bool takes_text =
      column.type.empty() || has_type(column, {"char", "text", "lob", "binary", "bytea", "string", "any"});
  const bool is_narrow = column.width > 0 && column.width < kLeastCharacters;
  if (is_other_type || !takes_text || is_narrow) {
    throw Error(
        fmt::format("the ETag column '{}' is of the type {}, and takes neither a number nor {} characters of "
                    "text; name another with --etag-column",
                    column.name, column.type, kLeastCharacters));
  }

  Sql sql{"CASE " + connection.next_number_case(column) + " ELSE "};
  sql += connection.value_for(column, ("xl-" + random_digits()).substr(0, column.width > 0 ? column.width : SIZE_MAX));
  return sql += " END";
}

}  // namespace xsdlift::store
