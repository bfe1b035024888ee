#include "xpath/decimal.h"

#include <fmt/format.h>

#include "language/primitives.h"
#include "xpath/items.h"

namespace xsdlift::xpath {
namespace {

using Wide = __int128;

constexpr int kMostDigits = 36;
constexpr int kPlacesOfQuotient = 18;
constexpr Wide kTooManyDigits = Wide{1'000'000'000'000'000'000} * 1'000'000'000'000'000'000;

[[noreturn]] void fail_for_digits() {
  throw Undecided(fmt::format("a calculation needs more than the limit of {} digits", kMostDigits));
}

Wide magnitude(Wide number) { return number < 0 ? -number : number; }

Wide product(Wide a, Wide b) {
  if (a != 0 && magnitude(b) > kTooManyDigits / magnitude(a)) fail_for_digits();
  return a * b;
}

Wide shifted_left(Wide digits, int places) {
  for (; places > 0 && digits != 0; --places) digits = product(digits, 10);
  return digits;
}

}  // namespace

Decimal::Decimal(Wide digits, int scale) : digits_(shifted_left(digits, -scale)), scale_(std::max(scale, 0)) {
  for (; scale_ > 0 && digits_ % 10 == 0; --scale_) digits_ /= 10;
  if (magnitude(digits_) > kTooManyDigits || scale_ > 2 * kMostDigits) fail_for_digits();
}

Decimal Decimal::parse(std::string_view text) {
  const language::DecimalView number(text);
  if (number.fraction.size() > size_t{2} * kMostDigits) fail_for_digits();
  Wide digits = 0;
  for (const std::string_view part : {number.whole, number.fraction}) {
    for (const char digit : part) digits = product(digits, 10) + (digit - '0');
  }
  return {number.negative ? -digits : digits, static_cast<int>(number.fraction.size())};
}

void Decimal::align(Decimal& a, Decimal& b) {
  const int scale = std::max(a.scale_, b.scale_);
  for (Decimal* each : {&a, &b})
    each->digits_ = shifted_left(each->digits_, scale - std::exchange(each->scale_, scale));
}

Decimal operator+(Decimal a, Decimal b) {
  Decimal::align(a, b);
  return {a.digits_ + b.digits_, a.scale_};
}

Decimal operator*(const Decimal& a, const Decimal& b) { return {product(a.digits_, b.digits_), a.scale_ + b.scale_}; }

Decimal operator/(Decimal a, Decimal b) {
  if (b.is_zero()) throw DynamicError("FOAR0001", "division by zero");
  Decimal::align(a, b);
  Wide quotient = a.digits_ / b.digits_;
  Wide rest = a.digits_ % b.digits_;
  int places = 0;
  const int most_places = std::max(kPlacesOfQuotient, a.scale_);
  for (; rest != 0 && places < most_places && magnitude(quotient) < kTooManyDigits / 10; ++places) {
    quotient = quotient * 10 + rest * 10 / b.digits_;
    rest = rest * 10 % b.digits_;
  }
  return {quotient, places};
}

Decimal Decimal::rounded(Rounding rounding, int places) const {
  if (places >= scale_) return *this;
  // A unit that is far larger than the number gives what any larger one would.
  const Wide unit = scale_ - places > kMostDigits ? 10 * kTooManyDigits : shifted_left(1, scale_ - places);
  const Wide below = digits_ / unit - (digits_ % unit < 0 ? 1 : 0);
  const Wide rest = digits_ - below * unit;

  bool goes_up = rest > 0 && (rounding == Rounding::kUp || (rounding == Rounding::kTowardsZero && is_negative()));
  if (rounding == Rounding::kHalfUp) goes_up = 2 * rest >= unit;
  if (rounding == Rounding::kHalfToEven) goes_up = 2 * rest > unit || (2 * rest == unit && below % 2 != 0);
  return {below + (goes_up ? 1 : 0), places};
}

int64_t Decimal::floor() const {
  const Wide whole = rounded(Rounding::kDown).digits_;
  if (magnitude(whole) > INT64_MAX / 16) throw Undecided("a number is too large to count with");
  return static_cast<int64_t>(whole);
}

std::string Decimal::text() const {
  std::string text = fmt::format("{:0{}}", magnitude(digits_), scale_ + 1);
  if (scale_ > 0) text.insert(text.size() - static_cast<size_t>(scale_), ".");
  return (is_negative() ? "-" : "") + text;
}

}  // namespace xsdlift::xpath
