// `tabled` and `solutions`, by example and against a naive fixed point.

#include <map>
#include <random>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tests/engine/narrowing/solver.hpp"
#include "tests/support/seed.hpp"

namespace retort::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr const char* tables = R"(
tabled reach, fib, total, nat, ratio, anything, liar, census, depth, first, stuck
coin -> 0
coin -> 1
next(1) -> 2
next(2) -> 3
next(3) -> 1
next(4) -> 1
reach(x) -> x
reach(x) -> next(reach(x))
fib(n) -> if n < 2 then n else fib(n - 1) + fib(n - 2)
total({[]}) -> 0
total({[x | rest]}) -> x + total(rest)
pick({[x | rest]}) -> x
nat -> 0
nat -> nat + 1
count(n) -> n
count(n) -> count(n + 1)
ratio(n) -> 10 / n
anything -> [x] <== x == x
stuck -> 1 <== x > 0
liar(n) -> True <== fails(liar(n))
census(n) -> card(solutions(census(n)))
depth(n) -> if n == 0 then 0 else 1 + depth(n - 1)
first(x, y) -> x
hidden -> card(solutions(count(0)))
hidden -> 7
place({[]}, placed) -> placed
place({[q | free]}, placed) -> place(free, [q | placed]) <== safe(placed, q, 1)
safe([], q, d) -> True
safe([p | ps], q, d) -> q != p + d and q != p - d and safe(ps, q, d + 1)
queens(n) -> place(toMset(range(1, n)), [])
)";

TEST(Tabling, EndsOnLeftRecursionAndGivesEachValueOnceInOrder) {
  Solver solve{tables};
  EXPECT_THAT(solve("reach(4) == x"), ElementsAre("1", "2", "3", "4"));
  EXPECT_THAT(solve("reach(1) == 4"), IsEmpty());
  EXPECT_THAT(solve("total(toMset(range(1, 10))) == n"), ElementsAre("55"));
  EXPECT_EQ(solve.last.counters.duplicates, 0U);
}

TEST(Tabling, SolvesEachCallOnce) {
  Solver solve{tables};
  EXPECT_THAT(solve("fib(100) == n"), ElementsAre("354224848179261915075"));
  EXPECT_LT(solve.last_steps, 5000U);
}

TEST(Tabling, NestsAsDeepAsMemoryAllows) {
  EXPECT_THAT(Solver{tables}("depth(200000) == n"), ElementsAre("200000"));
}

TEST(Tabling, EvaluatesArgumentsInFullAndWaitsForThem) {
  Solver solve{tables};
  EXPECT_THAT(solve("first(1, next(9)) == x"), IsEmpty());
  EXPECT_THAT(solve("fib(n) == x, n == 10"), ElementsAre("10; 55"));
  EXPECT_THAT(solve("fib(n) == 5"), ElementsAre("_1 ? fib(_1)"));
  EXPECT_THAT(solve("solutions(pick(m)) == {1}"), ElementsAre("_1 ? solutions(pick(_1))"));
}

TEST(Solutions, CollectsTheValuesForEachChoiceOfTheArguments) {
  Solver solve{tables};
  EXPECT_THAT(solve("solutions(pick({[3, 1, 3]})) == s"), ElementsAre("{1, 3}"));
  EXPECT_THAT(solve("solutions(pick({[coin]})) == s"), ElementsAre("{0}", "{1}"));
  EXPECT_THAT(solve("solutions(next(9)) == s"), ElementsAre("{}"));
  EXPECT_THAT(solve("solutions(reach(2)) == s, fails(reach(2)) == b"), ElementsAre("{1, 2, 3}; False"));
}

TEST(Solutions, IsTheSameWhenThreadsShareIt) {
  for (const Search search : {Search::fair, Search::dfs, Search::bfs}) {
    for (const std::size_t threads : {1, 2, 8}) {
      Solver solve{tables, search, threads};
      EXPECT_THAT(solve("card(solutions(queens(9))) == n"), ElementsAre("352"));
    }
  }
}

TEST(Tabling, ReportsWhatGoesWrongUnlessTheBranchFails) {
  Solver solve{tables};
  const auto fails_with = [&](const char* goal, const char* cause) {
    EXPECT_THAT([&] { solve(goal); }, ThrowsMessage<Error>(HasSubstr(cause))) << goal;
  };
  fails_with("ratio(0) == x", "division by zero");
  fails_with("solutions(ratio(0)) == x", "division by zero");
  fails_with("anything == x", "needs ground values, but a call of 'anything' gave [_1]");
  fails_with("stuck == x", "waits for an unbound variable");
  fails_with("liar(1)", "liar(1) depends on itself through 'fails'");
  fails_with("census(1) == n", "census(1) depends on itself through 'solutions'");
  EXPECT_THAT(solve("coin == n, ratio(n) == x, n != 0"), ElementsAre("1; 10"));
}

TEST(Tabling, NamesTheFunctionThatGrewAtALimit) {
  Solver solve{.program = tables, .steps = 300'000};
  EXPECT_THAT(solve("nat == n"), ElementsAre("limit"));
  EXPECT_THAT(solve.last_warnings, HasSubstr("the table of 'nat' was still growing, at 1 call and"));
  EXPECT_THAT(solve("solutions(count(0)) == s"), ElementsAre("limit"));
  EXPECT_THAT(solve.last_warnings, HasSubstr("the set of solutions of 'count' was still growing"));
}

TEST(Solutions, ThatNeverEndsHidesNoOtherAnswer) {
  EXPECT_THAT(Solver{tables}("hidden == n", 1), ElementsAre("7"));
}

/// Functions on the numbers below `modulus`, in two strata: only the upper may ask about all the values of a
/// call, and only of the lower.
class RandomTables {
 public:
  static constexpr int modulus = 5;
  static constexpr int per_stratum = 3;
  using Values = std::set<int>;

  explicit RandomTables(std::uint64_t seed) : random_(seed) {
    text = "tabled f0, f1, f2, f3, f4, f5\n";
    for (int function = 0; function < 2 * per_stratum; ++function)
      for (int rules = 1 + below(3); rules > 0; --rules) add_rule(function);
    for (const int end : {per_stratum, 2 * per_stratum})
      while (grow(end)) continue;
  }

  Values values_of(int function, int argument) { return values_[{function, argument}]; }

  std::string text;

 private:
  struct Expression {
    std::string text;
    std::function<Values(int)> values;
  };

  int below(int bound) { return static_cast<int>(random_() % bound); }

  static Expression over(const Expression& inner, std::string spelling,
                         const std::function<Values(int)>& step) {
    return {std::move(spelling), [=](int x) {
              Values all;
              for (const int value : inner.values(x)) all.merge(step(value));
              return all;
            }};
  }

  Expression expression(int function, int depth) {
    const int k = below(modulus);
    if (depth == 0)
      return {fmt::format("(x + {}) % {}", k, modulus), [=](int x) { return Values{(x + k) % modulus}; }};
    const Expression inner = expression(function, below(depth));
    const bool is_upper = function >= per_stratum;
    const int lower = below(per_stratum);
    switch (below(is_upper ? 6 : 4)) {
      case 0: {
        const Expression other = expression(function, depth - 1);
        return {fmt::format("({} + {}) % {}", inner.text, other.text, modulus), [=](int x) {
                  Values sums;
                  for (const int a : inner.values(x))
                    for (const int b : other.values(x)) sums.insert((a + b) % modulus);
                  return sums;
                }};
      }
      case 4:
        return over(
            inner, fmt::format("card(solutions(f{}({}))) % {}", lower, inner.text, modulus),
            [=, this](int x) { return Values{static_cast<int>(values_of(lower, x).size()) % modulus}; });
      case 5:
        return over(inner, fmt::format("(if fails(f{}({})) then 1 else 0)", lower, inner.text),
                    [=, this](int x) { return Values{values_of(lower, x).empty() ? 1 : 0}; });
      default: {
        const int callee = below(is_upper ? 2 * per_stratum : per_stratum);
        return over(inner, fmt::format("f{}({})", callee, inner.text),
                    [=, this](int x) { return values_of(callee, x); });
      }
    }
  }

  void add_rule(int function) {
    const Expression body = expression(function, below(4));
    const Expression tested = expression(function, below(3));
    const int wanted = below(2 * modulus);
    const bool has_condition = wanted < modulus;
    text += fmt::format("f{}(x) -> {}{}\n", function, body.text,
                        has_condition ? fmt::format(" <== {} == {}", tested.text, wanted) : "");
    rules_.emplace_back(function, [=](int x) {
      return !has_condition || tested.values(x).contains(wanted) ? body.values(x) : Values();
    });
  }

  bool grow(int end) {
    bool grew = false;
    for (const auto& [function, rule] : rules_)
      for (int x = 0; x < modulus && function < end; ++x)
        for (const int value : rule(x)) grew = values_[{function, x}].insert(value).second || grew;
    return grew;
  }

  std::mt19937_64 random_;
  std::vector<std::pair<int, std::function<Values(int)>>> rules_;
  std::map<std::pair<int, int>, Values> values_;
};

TEST(RandomTabledPrograms, HaveTheirLeastFixedPoint) {
  const std::uint64_t first = chosen_seed();
  for (std::uint64_t seed = first; seed < first + from_environment("RETORT_CASES", 150) && !HasFailure();
       ++seed) {
    RandomTables tabled(seed);
    SCOPED_TRACE(fmt::format("seed {}\n{}", seed, tabled.text));
    std::string program = tabled.text;
    std::set<std::string> expected;
    for (int function = 0; function < 2 * RandomTables::per_stratum; ++function) {
      program += fmt::format("each -> ({0}, x, f{0}(x)) <== x == pick({{[0, 1, 2, 3, 4]}})\n", function);
      for (int x = 0; x < RandomTables::modulus; ++x)
        for (const int value : tabled.values_of(function, x))
          expected.insert(fmt::format("({}, {}, {})", function, x, value));
    }
    program += "pick({[x | rest]}) -> x\n";
    const MachineSwitches busy =
        MachineSwitches().without(MachineShortCut::rare_splitting).without(MachineShortCut::rare_reclaiming);
    const auto turn = static_cast<MachineShortCut>(seed % MachineSwitches::count);
    for (const MachineSwitches setting :
         {busy.without(turn), MachineSwitches().without(MachineShortCut::late_native_code),
          MachineSwitches::all_off()}) {
      SCOPED_TRACE(setting.off_bits());
      Solver solve{.program = program,
                   .search = static_cast<Search>(seed % 3),
                   .threads = seed % 5 == 0 ? 3U : 1U,
                   .short_cuts = setting};
      EXPECT_THAT(solve("each == v"), testing::UnorderedElementsAreArray(expected));
      EXPECT_THAT(solve("solutions(each) == s"),
                  ElementsAre(fmt::format("{{{}}}", fmt::join(expected, ", "))));
    }
  }
}

}  // namespace
}  // namespace retort::test
