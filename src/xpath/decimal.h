// Exact arithmetic on xs:decimal. Past 36 digits it throws Undecided, since rounding could turn a verdict.
#pragma once

#include <cstdint>
#include <string>

namespace xsdlift::xpath {

class Decimal {
 public:
  enum class Rounding { kDown, kUp, kTowardsZero, kHalfUp, kHalfToEven };

  Decimal(int64_t whole = 0) : digits_(whole) {}  // NOLINT(google-explicit-constructor)
  static Decimal parse(std::string_view text);

  friend Decimal operator+(Decimal a, Decimal b);
  friend Decimal operator-(const Decimal& a, const Decimal& b) { return a + b * -1; }
  friend Decimal operator*(const Decimal& a, const Decimal& b);
  // To 18 places, or as many as the operands have. Raises an error for a divisor of zero.
  friend Decimal operator/(Decimal a, Decimal b);

  // To so many places after the point.
  Decimal rounded(Rounding rounding, int places = 0) const;
  bool is_negative() const { return digits_ < 0; }
  bool is_zero() const { return digits_ == 0; }
  int64_t floor() const;
  std::string text() const;

 private:
  using Wide = __int128;

  Decimal(Wide digits, int scale);
  static void align(Decimal& a, Decimal& b);

  Wide digits_;
  int scale_ = 0;  // How many of the digits stand after the point.
};

}  // namespace xsdlift::xpath
