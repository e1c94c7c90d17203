#include "planner/input/decimal.hpp"

#include <algorithm>
#include <cassert>
#include <iterator>

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/base/source/unicode.hpp"
#include "engine/language/terms/integer.hpp"

namespace retort::planner {
namespace {

/// A larger exponent is read as this one, which no file has the digits to make up for.
constexpr std::int64_t largest_exponent = 1'000'000'000'000;

int take_sign(std::string_view& text) {
  const bool is_negative = text.starts_with('-');
  if (is_negative || text.starts_with('+')) text.remove_prefix(1);
  return is_negative ? -1 : 1;
}

std::optional<std::int64_t> parse_exponent(std::string_view text) {
  const int sign = take_sign(text);
  if (!is_digits(text)) return std::nullopt;
  std::int64_t exponent = 0;
  for (const char digit : text) exponent = std::min(10 * exponent + (digit - '0'), largest_exponent);
  return sign * exponent;
}

}  // namespace

std::optional<Decimal> Decimal::parse(std::string_view text) {
  const int sign = take_sign(text);
  const std::string_view mantissa = text.substr(0, text.find_first_of("eE"));
  std::optional<std::int64_t> exponent = 0;
  if (mantissa.size() < text.size()) exponent = parse_exponent(text.substr(mantissa.size() + 1));
  std::string digits(mantissa);
  const std::size_t point = std::min(digits.find('.'), digits.size());
  digits.erase(point, 1);
  if (!exponent || !is_digits(digits)) return std::nullopt;

  Decimal number;
  digits.erase(digits.find_last_not_of('0') + 1);
  if (digits.empty()) return number;
  number.sign_ = sign;
  number.exponent_ = *exponent + static_cast<std::int64_t>(point) - std::ssize(digits);
  number.digits_ = digits.substr(digits.find_first_not_of('0'));
  return number;
}

std::string Decimal::scaled(int decimals) const {
  assert(!is_negative() && decimals >= places());
  return is_zero() ? "0" : digits_ + std::string(exponent_ + decimals, '0');
}

mpq_class Decimal::exactly(Span where) const {
  constexpr std::int64_t most_zeros = 100'000;
  if (std::abs(exponent_) > most_zeros) refuse(where, "this number has too many digits");
  if (is_zero()) return 0;
  const mpq_class digits(mpz_class(digits_) * sign_);
  const mpq_class unit(power_of_ten(std::abs(exponent_)));
  return exponent_ < 0 ? mpq_class(digits / unit) : mpq_class(digits * unit);
}

std::strong_ordering Decimal::operator<=>(const Decimal& other) const {
  if (sign_ != other.sign_) return sign_ <=> other.sign_;
  const auto by_length = std::ssize(digits_) + exponent_ <=> std::ssize(other.digits_) + other.exponent_;
  const auto by_size = std::is_neq(by_length) ? by_length : digits_ <=> other.digits_;
  return is_negative() ? 0 <=> by_size : by_size;
}

int decimals_of_cost(std::string_view decimal, Span where) {
  const Decimal cost = Decimal::parse(decimal).value();
  if (cost.is_negative()) refuse(where, fmt::format("a cost cannot be negative, and this is {}", decimal));
  if (cost.places() > most_cost_decimals) {
    refuse(where, fmt::format("a cost may have at most {} decimal places", most_cost_decimals));
  }
  return static_cast<int>(cost.places());
}

std::string scale_cost(std::string_view decimal, int decimals, Span where) {
  const Decimal cost = Decimal::parse(decimal).value();
  if (cost > Decimal::parse(std::to_string(max_action_cost)).value())
    refuse(where, fmt::format("a cost may be at most {}", max_action_cost));
  return cost.scaled(decimals);
}

}  // namespace retort::planner
