#include "engine/language/terms/term.hpp"

#include <cmath>

#include "engine/base/containers/large_map.hpp"
#include "engine/base/threads/workers.hpp"
#include "engine/language/terms/integer.hpp"
#include "engine/language/terms/walk.hpp"
#include "tests/support/property.hpp"

namespace retort {
namespace {

TEST(Term, EveryFloatComesBackAsItWentIn) {
  TermStore terms;
  test::check_property(5000, [&](std::uint64_t seed) {
    const auto x = std::bit_cast<double>(Term::mix(seed));
    RC_PRE(std::isfinite(x));
    RC_ASSERT(terms.real(x).is_real());
    RC_ASSERT(terms.real(x).as_real() == x);
  });
  for (const double x : {0.0, 1.0, -2.5, 0x1p-255, 0x1p256, 1e300}) EXPECT_EQ(terms.real(x).as_real(), x);
  EXPECT_FALSE(terms.real(1e70).is_node());
  EXPECT_FALSE(terms.real(-1e-70).is_node());
}

TEST(Term, AnIntegerHasOneWordHoweverItIsMade) {
  TermStore terms;
  for (const std::int64_t n : {Term::largest_small, Term::largest_small + 1, Term::least_small,
                               Term::least_small - 1, INT64_MIN, std::int64_t{0}}) {
    EXPECT_EQ(terms.integer(n), from_mpz(terms, mpz_class(n)));
    EXPECT_EQ(to_mpz(terms.integer(n)), n);
    EXPECT_EQ(terms.integer(n).is_small(), Term::fits_small(n));
  }
  EXPECT_EQ(parse_integer(terms, "010"), Term::small(10));
  EXPECT_EQ(parse_integer(terms, "1x"), std::nullopt);
}

TEST(Term, IntegersCompareAsGmpDoes) {
  TermStore terms;
  std::vector<mpz_class> numbers{0};
  for (const int bits : {1, 62, 63, 64, 65, 200})
    for (const int offset : {-1, 0, 1})
      for (const int sign : {-1, 1}) numbers.emplace_back(sign * ((mpz_class(1) << bits) + offset));
  for (const mpz_class& a : numbers)
    for (const mpz_class& b : numbers)
      EXPECT_TRUE(compare(from_mpz(terms, a), from_mpz(terms, b)) == (cmp(a, b) <=> 0)) << a << ' ' << b;
}

TEST(Term, LongNumbersKeepTheirDigits) {
  TermStore terms;
  const std::string zeros(250'000, '0');
  for (const std::string& digits :
       {"1" + zeros, "-7" + zeros + "3" + zeros + "1", std::string(400'001, '9')}) {
    const Term number = *parse_integer(terms, digits);
    EXPECT_TRUE(to_mpz(number) == mpz_class(digits));
    std::string printed;
    print_integer(printed, number);
    EXPECT_TRUE(printed == digits);
  }
}

TEST(LargeMap, KeepsItsEntriesWhenItDivides) {
  constexpr int size = 150'000;
  LargeMap<int, int> map;
  for (int key = 0; key < size; ++key) ASSERT_TRUE(map.insert(key, -key));
  for (int key = 0; key < size; key += 7) {
    ASSERT_FALSE(map.insert(key, 1));
    ASSERT_EQ(*map.find(key), -key);
  }
  EXPECT_EQ(map.find(size), nullptr);
}

TEST(Term, ThreadsThatMakeOneTermGetOneWord) {
  TermStore terms;
  std::vector<Term> lists(8, Term::constant(builtin::nil));
  Workers(8).run(lists.size(), [&](std::size_t task) {
    for (int i = 0; i < 20000; ++i) lists[task] = terms.make(builtin::cons, {Term::small(i), lists[task]});
  });
  EXPECT_EQ(std::ranges::count(lists, lists[0]), 8);
}

TEST(Term, LongListsAreWalkedWithoutRecursion) {
  TermStore terms;
  const std::vector<Term> items(300000, Term::small(1));
  const Term open = terms.chain(builtin::cons, items, Term::variable(0));
  const Term closed = substitute(terms, open, std::vector{Term::constant(builtin::nil)});
  EXPECT_TRUE(closed.is_value());
  EXPECT_TRUE(std::is_lt(compare(closed, open)));
  EXPECT_EQ(unchain(builtin::cons, closed).items, items);
}

}  // namespace
}  // namespace retort
