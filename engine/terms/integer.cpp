#include "engine/terms/integer.hpp"

#include <algorithm>
#include <charconv>
#include <string>

namespace retort {

mpz_class to_mpz(Term integer) {
  if (integer.is_small()) return integer.as_small();
  const mp_size_t size = integer.node().size;
  mpz_t view;
  return mpz_class(mpz_roinit_n(view, integer.payload<mp_limb_t>(), integer.node().negative ? -size : size));
}

Term from_mpz(TermStore& terms, const mpz_class& n) {
  return terms.integer(sgn(n) < 0, {mpz_limbs_read(n.get_mpz_t()), mpz_size(n.get_mpz_t())});
}

std::optional<Term> parse_integer(TermStore& terms, std::string_view text) {
  const std::string_view digits = text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
  const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
  if (digits.empty() || digits.size() > largest_integer_bits * 0.30103 ||
      !std::ranges::all_of(digits, is_digit))
    return std::nullopt;
  if (text.starts_with('+')) text = digits;
  if (std::int64_t n = 0; std::from_chars(text.begin(), text.end(), n).ec == std::errc())
    return terms.integer(n);
  return from_mpz(terms, mpz_class(std::string(text), 10));
}

}  // namespace retort
