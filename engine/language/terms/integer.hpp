// Integers of any size: between terms, GMP and decimal text.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include <gmpxx.h>

#include "engine/language/terms/store.hpp"

namespace retort {

/// About five million digits: one operation on such numbers still ends within a time limit's grace.
constexpr std::size_t largest_integer_bits = std::size_t{1} << 24;

mpz_class power_of_ten(std::size_t exponent);
mpz_class to_mpz(Term integer);
Term from_mpz(TermStore& terms, const mpz_class& n);
/// An optional sign and decimal digits. Empty for any other text, and for too many digits.
std::optional<Term> parse_integer(TermStore& terms, std::string_view text, Poller poller = {});
void print_integer(std::string& out, Term integer, Poller poller = {});
std::strong_ordering compare_integers(Term a, Term b);

}  // namespace retort
