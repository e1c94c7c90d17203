#include "theories/reactions/formulas/numbers.hpp"

#include <fmt/format.h>

namespace retort::formulas {
namespace {

constexpr std::size_t significant_digits = 17;

/// Nothing if the decimals do not end.
std::optional<std::size_t> places_of(const mpq_class& number) {
  mpz_class rest = number.get_den();
  const auto remove = [&](int factor) {
    return mpz_remove(rest.get_mpz_t(), rest.get_mpz_t(), mpz_class(factor).get_mpz_t());
  };
  const std::size_t twos = remove(2);
  const std::size_t fives = remove(5);
  return rest == 1 ? std::optional(std::max(twos, fives)) : std::nullopt;
}

std::string with_places(const mpq_class& number, std::size_t places) {
  const mpq_class scaled = abs(number) * power_of_ten(places) + mpq_class(1, 2);
  std::string digits = fmt::format("{:0>{}}", mpz_class(scaled).get_str(), places + 1);
  digits.insert(digits.size() - places, ".");
  digits.erase(digits.find_last_not_of('0') + 1);
  if (digits.ends_with('.')) digits.pop_back();
  return number < 0 ? "-" + digits : digits;
}

}  // namespace

std::string spell_number(const mpq_class& number) {
  const std::optional<std::size_t> places = places_of(number);
  return places ? with_places(number, *places) : number.get_str();
}

std::string spell_decimal(const mpq_class& number) {
  if (const std::optional<std::size_t> places = places_of(number)) return with_places(number, *places);
  const auto digits = [](const mpz_class& n) { return mpz_sizeinbase(n.get_mpz_t(), 10); };
  const std::size_t wanted = significant_digits + digits(number.get_den());
  return with_places(number, wanted - std::min(wanted, digits(number.get_num())));
}

}  // namespace retort::formulas
