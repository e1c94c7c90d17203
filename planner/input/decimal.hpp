// Numbers with a decimal point or an exponent. Costs are kept exact, as whole numbers of the problem's
// smallest decimal place.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include <gmpxx.h>

#include "engine/base/source/source.hpp"
#include "planner/base/quantities.hpp"

namespace retort::planner {

/// Enough for the smallest `double` with all its 17 digits.
constexpr int most_cost_decimals = 400;

/// An exact number, the same however it was written: `0.50`, `.5`, `5e-1`.
class Decimal {
 public:
  /// Digits with at most one point among them, perhaps after a sign and before an exponent.
  static std::optional<Decimal> parse(std::string_view text);

  bool is_zero() const { return digits_.empty(); }
  bool is_negative() const { return sign_ < 0; }
  /// How many places after the point matter.
  std::int64_t places() const { return exponent_ < 0 ? -exponent_ : 0; }
  /// The digits of this number times ten to the `decimals`, which are at least its `places`.
  std::string scaled(int decimals) const;

  /// Refuses a number whose exponent is out of all proportion.
  mpq_class exactly(Span where) const;

  bool operator==(const Decimal&) const = default;
  std::strong_ordering operator<=>(const Decimal& other) const;

 private:
  // The number is `sign_` times `digits_` times ten to the `exponent_`.
  int sign_ = 0;
  std::string digits_;  // With no zero at either end.
  std::int64_t exponent_ = 0;
};

inline bool is_decimal(std::string_view text) {
  return Decimal::parse(text).has_value();
}
/// How many places after the point matter. Refuses a negative cost, and one with too many places.
int decimals_of_cost(std::string_view decimal, Span where);
/// The digits of the cost times ten to the `decimals`. Refuses a cost above `max_action_cost`.
std::string scale_cost(std::string_view decimal, int decimals, Span where);
}  // namespace retort::planner
