#include "engine/language/terms/integer.hpp"

#include <algorithm>
#include <charconv>

#include "engine/base/containers/huge_pages.hpp"
#include "engine/base/source/unicode.hpp"

namespace retort {
namespace {

/// GMP converts this many digits in a few milliseconds. It cannot be stopped, so longer numbers go by halves.
constexpr std::size_t most_digits_at_once = 100'000;

/// GMP aborts if the system refuses it memory, so `bad_alloc` is provoked before work on a large number.
void require_room_for(std::size_t number_bytes) {
  constexpr std::size_t smallest_checked = 1 << 16;
  if (number_bytes < smallest_checked) return;
  const std::size_t with_scratch_space = 16 * number_bytes;
  unmap_huge_pages(map_huge_pages(with_scratch_space), with_scratch_space);
}

mpz_class read_digits(std::string_view digits, Poller& poller) {
  if (digits.size() <= most_digits_at_once) return mpz_class(std::string(digits), 10);
  const std::size_t low = digits.size() / 2;
  mpz_class n = read_digits(digits.substr(0, digits.size() - low), poller);
  poller.poll(low);
  n *= power_of_ten(low);
  poller.poll(low);
  return n + read_digits(digits.substr(digits.size() - low), poller);
}

/// With zeros in front, up to `width`.
void print_digits(std::string& out, const mpz_class& n, std::size_t width, Poller& poller) {
  const std::size_t digits = mpz_sizeinbase(n.get_mpz_t(), 10);
  if (digits <= most_digits_at_once) {
    const std::string text = n.get_str();
    out.append(width - std::min(width, text.size()), '0').append(text);
    return;
  }
  const std::size_t low = digits / 2;
  mpz_class quotient = power_of_ten(low);
  mpz_class rest;
  poller.poll(low);
  mpz_tdiv_qr(quotient.get_mpz_t(), rest.get_mpz_t(), n.get_mpz_t(), quotient.get_mpz_t());
  poller.poll(low);
  print_digits(out, quotient, width - std::min(width, low), poller);
  print_digits(out, rest, low, poller);
}

}  // namespace

mpz_class power_of_ten(std::size_t exponent) {
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, exponent);
  return power;
}

mpz_class to_mpz(Term integer) {
  if (integer.is_small()) return integer.as_small();
  const mp_size_t size = integer.node().size;
  require_room_for(size * sizeof(mp_limb_t));
  mpz_t view;
  return mpz_class(mpz_roinit_n(view, integer.payload<mp_limb_t>(), integer.node().negative ? -size : size));
}

Term from_mpz(TermStore& terms, const mpz_class& n) {
  return terms.integer(sgn(n) < 0, {mpz_limbs_read(n.get_mpz_t()), mpz_size(n.get_mpz_t())});
}

std::optional<Term> parse_integer(TermStore& terms, std::string_view text, Poller poller) {
  const std::string_view digits = text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
  if (digits.size() > largest_integer_bits * 0.30103 || !is_digits(digits)) return std::nullopt;
  if (text.starts_with('+')) text = digits;
  if (std::int64_t n = 0; std::from_chars(text.begin(), text.end(), n).ec == std::errc())
    return terms.integer(n);
  require_room_for(digits.size() / 2);
  return from_mpz(terms, read_digits(digits, poller) * (text.starts_with('-') ? -1 : 1));
}

void print_integer(std::string& out, Term integer, Poller poller) {
  const mpz_class n = to_mpz(integer);
  if (n < 0) out += '-';
  print_digits(out, abs(n), 0, poller);
}

std::strong_ordering compare_integers(Term a, Term b) {
  // A big integer lies beyond every small one, and beyond those with fewer limbs.
  const auto signed_size = [](Term n) {
    return n.is_small() ? 0 : (n.node().negative ? -1 : 1) * std::int64_t{n.node().size};
  };
  if (signed_size(a) != signed_size(b)) return signed_size(a) <=> signed_size(b);
  if (a.is_small()) return a.as_small() <=> b.as_small();
  if (a.node().negative) std::swap(a, b);
  return mpn_cmp(a.payload<mp_limb_t>(), b.payload<mp_limb_t>(), a.node().size) <=> 0;
}

}  // namespace retort
