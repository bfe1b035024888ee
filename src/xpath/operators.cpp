#include "xpath/operators.h"

#include <fmt/format.h>

#include <cmath>

#include "language/date_time.h"
#include "language/floats.h"
#include "language/primitives.h"
#include "xpath/calendar.h"

namespace xsdlift::xpath {
namespace {

double promoted(const Atom& number, Atom::Family family) {
  if (number.family != Atom::Family::kDecimal) return number.number;
  return language::parse_float(family == Atom::Family::kFloat ? "float" : "double", number.text);
}

bool is_ordered_duration(const Atom& atom) {
  return atom.family == Atom::Family::kDuration && !schema::is_primitive(*atom.type);
}

bool is_ordered_date_time(const Atom& atom) {
  return atom.family == Atom::Family::kDateTime && !atom.type->primitive.starts_with('g');
}

std::string with_zone(const std::string& text) { return language::zone_in(text).empty() ? text + "Z" : text; }

[[noreturn]] void fail_for_operands(const Atom& a, const Atom& b) {
  throw DynamicError("XPTY0004",
                     fmt::format("the operator does not apply to an {} and an {}", a.type_name(), b.type_name()));
}

Atom calculate_decimals(const Atom& a, Operator operation, const Atom& b) {
  const Decimal x = Decimal::parse(a.text);
  const Decimal y = Decimal::parse(b.text);
  const auto whole_quotient = [&] { return (x / y).rounded(Decimal::Rounding::kTowardsZero); };
  Decimal result;
  if (operation == Operator::kPlus) result = x + y;
  if (operation == Operator::kMinus) result = x - y;
  if (operation == Operator::kTimes) result = x * y;
  if (operation == Operator::kDiv) result = x / y;
  if (operation == Operator::kIdiv) result = whole_quotient();
  if (operation == Operator::kMod) result = x - y * whole_quotient();
  const bool is_integer =
      operation == Operator::kIdiv || (operation != Operator::kDiv && a.is_a("integer") && b.is_a("integer"));
  return Atom::of(builtin(is_integer ? "integer" : "decimal"), result.text());
}

Atom calculate_reals(double x, Operator operation, double y, Atom::Family family) {
  if (operation == Operator::kPlus) return Atom::real(x + y, family);
  if (operation == Operator::kMinus) return Atom::real(x - y, family);
  if (operation == Operator::kTimes) return Atom::real(x * y, family);
  if (operation == Operator::kMod) return Atom::real(std::fmod(x, y), family);
  if (operation == Operator::kDiv) return Atom::real(x / y, family);
  const double quotient = std::trunc(Atom::real(x / y, family).number);
  if (!std::isfinite(quotient)) throw DynamicError(y == 0 ? "FOAR0001" : "FOAR0002", "idiv has no whole result here");
  return Atom::of(builtin("integer"), fmt::format("{:.0f}", quotient));
}

// Its months or its seconds, since it has only one of the two.
Decimal size_of(const Atom& duration) {
  const Duration parts = Duration::of(duration);
  return parts.seconds + parts.months;
}

Atom duration_of_size(const Decimal& size, const Type& type) {
  return Duration{size.rounded(Decimal::Rounding::kHalfUp).floor(), size}.as_atom(type);
}

Atom calculate_duration(const Atom& duration, Operator operation, const Atom& other) {
  const Decimal size = size_of(duration);
  if (other.type == duration.type) {
    if (operation == Operator::kDiv) return Atom::of(builtin("decimal"), (size / size_of(other)).text());
    if (operation == Operator::kPlus) return duration_of_size(size + size_of(other), *duration.type);
    if (operation == Operator::kMinus) return duration_of_size(size - size_of(other), *duration.type);
  }
  if (!other.is_number() || (operation != Operator::kTimes && operation != Operator::kDiv))
    fail_for_operands(duration, other);
  if (std::isinf(other.as_double()) && operation == Operator::kDiv) return duration_of_size(0, *duration.type);
  const Decimal factor = Decimal::parse(Caster().cast(other, &builtin("decimal")).text);
  return duration_of_size(operation == Operator::kTimes ? size * factor : size / factor, *duration.type);
}

Atom calculate_date_time(const Atom& date_time, Operator operation, const Atom& other) {
  const Type& primitive = schema::primitive_of(*date_time.type);
  if (operation == Operator::kMinus && other.type->primitive == primitive.primitive) {
    const Decimal seconds = DateTime::of(date_time).seconds_since_1970() - DateTime::of(other).seconds_since_1970();
    return Duration{0, seconds}.as_atom(builtin("dayTimeDuration"));
  }
  const bool has_its_unit = primitive.primitive != "time" || other.is_a("dayTimeDuration");
  if (!is_ordered_duration(other) || !has_its_unit || (operation != Operator::kPlus && operation != Operator::kMinus))
    fail_for_operands(date_time, other);
  const Duration step = Duration::of(other);
  const int64_t sign = operation == Operator::kPlus ? 1 : -1;
  return DateTime::of(date_time).plus({step.months * sign, step.seconds * sign}).as_atom(primitive);
}

}  // namespace

bool holds_for(Operator comparison, std::partial_ordering order) {
  switch (comparison) {
    case Operator::kEqual:
      return std::is_eq(order);
    case Operator::kLess:
      return std::is_lt(order);
    case Operator::kLessOrEqual:
      return std::is_lteq(order);
    case Operator::kGreater:
      return std::is_gt(order);
    case Operator::kGreaterOrEqual:
      return std::is_gteq(order);
    default:
      return !std::is_eq(order);
  }
}

std::optional<std::partial_ordering> order_of(const Atom& a, const Atom& b, bool needs_order) {
  if (a.is_text() && b.is_text()) return a.text <=> b.text;
  if (a.is_number() && b.is_number()) {
    const Atom::Family family = std::max(a.family, b.family);
    if (family == Atom::Family::kDecimal) return language::compare_values("decimal", a.text, b.text);
    return promoted(a, family) <=> promoted(b, family);
  }
  if (a.family != b.family || a.type->primitive != b.type->primitive) return std::nullopt;
  if (a.family == Atom::Family::kBoolean) return a.number <=> b.number;

  const bool is_ordered = is_ordered_date_time(a) || (is_ordered_duration(a) && a.type == b.type);
  if (needs_order && !is_ordered) return std::nullopt;
  const std::string& primitive = a.type->primitive;
  if (a.family == Atom::Family::kDateTime)
    return language::compare_values(primitive, with_zone(a.text), with_zone(b.text), XsdVersion::k11);
  if (is_ordered) return language::compare_values(primitive, a.text, b.text);
  if (a.family == Atom::Family::kName) return a.as_name() <=> b.as_name();
  return language::canonical_value(primitive, a.text) <=> language::canonical_value(primitive, b.text);
}

bool compare_values(const Atom& a, Operator comparison, const Atom& b) {
  const auto order = order_of(a, b, comparison != Operator::kEqual && comparison != Operator::kUnequal);
  if (!order)
    throw DynamicError("XPTY0004", fmt::format("an {} cannot be compared with an {}", a.type_name(), b.type_name()));
  return holds_for(comparison, *order);
}

bool compare_generally(Caster& caster, const Atom& a, Operator comparison, const Atom& b) {
  const auto like = [&](const Atom& untyped, const Atom& other) {
    if (other.is_number()) return caster.cast(untyped, &builtin("double"));
    return caster.cast(untyped, is_ordered_duration(other) ? other.type : &schema::primitive_of(*other.type));
  };
  if (!a.type && !b.is_text()) return compare_values(like(a, b), comparison, b);
  if (!b.type && !a.is_text()) return compare_values(a, comparison, like(b, a));
  return compare_values(a, comparison, b);
}

Atom calculate(const Atom& a, Operator operation, const Atom& b) {
  if (a.is_number() && b.is_number()) {
    const Atom::Family family = std::max(a.family, b.family);
    if (family == Atom::Family::kDecimal) return calculate_decimals(a, operation, b);
    return calculate_reals(promoted(a, family), operation, promoted(b, family), family);
  }
  if (is_ordered_date_time(a)) return calculate_date_time(a, operation, b);
  if (is_ordered_date_time(b) && operation == Operator::kPlus) return calculate_date_time(b, operation, a);
  if (is_ordered_duration(a)) return calculate_duration(a, operation, b);
  if (is_ordered_duration(b) && operation == Operator::kTimes) return calculate_duration(b, operation, a);
  fail_for_operands(a, b);
}

}  // namespace xsdlift::xpath
