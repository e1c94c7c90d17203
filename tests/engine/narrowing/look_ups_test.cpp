// Look-ups whose key or collection is still suspended: what they cost, and that they stay lazy.

#include <algorithm>
#include <random>

#include <fmt/format.h>

#include "tests/engine/narrowing/solver.hpp"
#include "tests/support/seed.hpp"

namespace retort::test {
namespace {

constexpr const char* look_ups = R"(
tabled reach
data Entry = Entry(Int, Int) | Other(Int)
get(k, {(j, v) | _}) -> v <== j == k
inBag(k, {[(j, v) | _]}) -> v <== k == j
guarded(k, {(j, v) | _}) -> v <== v > 0, j == k
after(k, {(j, v) | _}) -> v <== j == k + 1
byCall(k, {(j, v) | _}) -> v <== j == abs(k)
byChoice(k, {(j, v) | _}) -> v <== j == k + coin
both(k, l, {[(i, v), (j, w) | _]}) -> v + w <== i == k, j == l
entry(k, {[Entry(j, v) | _]}) -> v <== j == k
pairs(n) -> map(\i -> (i, i), range(1, n))
total(f, n) -> sum(map(f, range(1, n)))
reach(g, x) -> x
reach(g, x) -> get(reach(g, x), g)
ring(n) -> toSet(map(\i -> (i, (i + 1) % n), range(0, n - 1)))
from(n) -> {(n, n) | from(n + 1)}
onto([], s) -> s
onto([x | xs], s) -> {x | onto(xs, s)}
loop -> loop
none -> none <== False
coin -> 0
coin -> 1
bit(0) -> 0
bit(1) -> 1
one(x) -> 1 <== x == 1
)";

TEST(LookUps, TryOneElementWhateverIsSuspended) {
  Solver solve{.program = look_ups, .steps = 50'000};
  Solver plainly = solve;
  plainly.short_cuts =
      MachineSwitches().without(MachineShortCut::keys_first).without(MachineShortCut::cheap_eagerness);
  for (const std::string goal : {
           "toSet(pairs(500)) == _s, total(\\k -> get(abs(k), _s), 500) == n",
           "toMset(pairs(500)) == _s, total(\\k -> inBag(head([k]), _s), 500) == n",
           "toSet(pairs(500)) == _s, total(\\k -> guarded(abs(k), _s), 500) == n",
           "toSet(pairs(500)) == _s, total(\\k -> after(abs(k) - 1, _s), 500) == n",
           "toSet(pairs(500)) == _s, total(\\k -> byCall(-k, _s), 500) == n",
           "toMset(pairs(501)) == _s, total(\\k -> both(abs(k), abs(501), _s) - 501, 500) == n",
           ("toSet(map(\\i -> ((i, 0), i), range(1, 500))) == _s, "
            "total(\\k -> get((abs(k), 0), _s), 500) == n"),
           "let s = toSet(pairs(500)) in total(\\k -> get(k, s), 500) == n",
           "let s = toMset(reverse(pairs(500))) in total(\\k -> inBag(abs(k), s), 500) == n",
       }) {
    EXPECT_THAT(solve(goal), ElementsAre("125250")) << goal;
    EXPECT_LT(solve.last.counters.mutations, 3U * 500) << goal;
    EXPECT_THAT(plainly(goal), testing::Contains("limit")) << goal;
  }
  EXPECT_THAT(solve("card(solutions(reach(ring(1000), 0))) == n"), ElementsAre("1000"));
  EXPECT_THAT(plainly("card(solutions(reach(ring(1000), 0))) == n"), ElementsAre("limit"));
}

TEST(LookUps, LeaveAloneWhatTheyDoNotNeed) {
  Solver solve{.program = look_ups, .steps = 20'000};
  EXPECT_THAT(solve("get(loop, {}) == n"), IsEmpty());
  EXPECT_THAT(solve("toMset(map(Other, range(1, 50))) == _m, entry(loop, _m) == n"), IsEmpty());
  EXPECT_THAT(solve("toSet(map(\\i -> (i, 0), range(1, 50))) == _s, guarded(loop, _s) == n"), IsEmpty());
  EXPECT_THAT(solve("toSet(map(\\i -> (i, 0), range(1, 50))) == _s, guarded(1 / 0, _s) == n"), IsEmpty());
  EXPECT_THAT(solve("get(70, from(1)) == n", 1), ElementsAre("70"));
  for (const std::string part : {"loop", "none", "1 / 0", "coin", "one(x)", "x + 1"})
    EXPECT_THAT(solve("get(70, {(0, " + part + ") | toSet(pairs(99))}) == n, x == 5"),
                ElementsAre(testing::HasSubstr("70")))
        << part;
}

/// A long collection with a few odd parts, and look-ups in it that share it.
std::string random_look_ups(std::uint64_t seed) {
  std::mt19937_64 random(seed);
  const auto number = [&] {
    constexpr std::array odd{
        "coin", "none", "bit(x)", "one(x)", "x", "x + 1", "40 + coin", "once(coin)", "card(solutions(coin))"};
    return random() % 3 == 0 ? std::string(odd[random() % odd.size()])
                             : fmt::format("abs({})", random() % 45);
  };
  std::string set = random() % 8 == 0 ? "none" : "{}";
  for (std::uint64_t parts = random() % 3; parts > 0; --parts) {
    const std::string key = number();
    const std::string value = number();
    set = fmt::format("onto(pairs({}), {{({}, {}) | {}}})", random() % 40, key, value, set);
  }
  const auto look_up = [&] {
    constexpr std::array functions{"get", "guarded", "after", "byCall", "byChoice"};
    const std::string key = number();
    return fmt::format("{}({}, s)", functions[random() % functions.size()], key);
  };
  const std::string first = look_up();
  const std::string second = look_up();
  return fmt::format("let s = onto(pairs(42), {}) in ({}, {}, {}) == r, bit(x) == _", set,
                     random() % 3 == 0 ? "card(s)" : "0", first, second);
}

TEST(RandomLookUps, HaveTheSameAnswersWithoutEachShortCut) {
  const MachineSwitches all_on;
  const std::uint64_t first = chosen_seed();
  for (std::uint64_t seed = first; seed < first + from_environment("RETORT_CASES", 150) && !HasFailure();
       ++seed) {
    const std::string goal = random_look_ups(seed);
    const std::vector<std::string> expected =
        Solver{.program = look_ups, .short_cuts = all_on.without(MachineShortCut::element_hints)}(goal);
    for (const MachineSwitches setting :
         {all_on, all_on.without(MachineShortCut::keys_first),
          all_on.without(MachineShortCut::cheap_eagerness),
          all_on.without(MachineShortCut::rare_collection).without(MachineShortCut::rare_trees),
          all_on.without(MachineShortCut::rare_splitting).without(MachineShortCut::late_native_code)}) {
      Solver solve{.program = look_ups, .search = static_cast<Search>(seed % 3), .short_cuts = setting};
      EXPECT_THAT(solve(goal), testing::UnorderedElementsAreArray(expected))
          << goal << ", short cuts off: " << setting.off_bits();
    }
  }
}

}  // namespace
}  // namespace retort::test
