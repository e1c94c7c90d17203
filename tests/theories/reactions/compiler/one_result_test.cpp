// Programs that end, and have one result in whatever order they fire. On random data, each engine must give
// it with every short cut, without any one, and with none.

#include <random>

#include <fmt/format.h>

#include "tests/support/property.hpp"
#include "tests/support/short_cuts.hpp"
#include "tests/theories/reactions/compiler/compiled_stage.hpp"

namespace retort::test {
namespace {

struct OneResult {
  std::string rules;
  std::string elements;  ///< For each number `i` in turn, with `x` and `y` drawn from the same range.
  int size;
};

std::vector<OneResult> programs_with_one_result() {
  const std::string map = reaction("In(n)", "A(digits(n))", "n % 3 != 0");
  return {
      {map, "In({x} * {y})", 80},
      {map + reaction("A(a), A(b)", "A(a + b)"), "In({x} * {y})", 80},
      {reaction("A(a), A(b), A(c), A(d)", "A(a + b + c + d)"), "A({x})", 13},
      {reaction("B(k, a), B(k, b)", "B(k, max(a, b))"), "B({x} % 9, {y})", 100},
      {reaction("B(a, b), B(c, d)", "B(c, d)", "c <= a and d <= b"), "B({x}, 99 - {x} + {y} % 9)", 100},
      {reaction("A(a), A(b)", "A(b)", "a % b == 0"), "A(2 + {x} * {y})", 100},
      {reaction("In(a), A(b)", "A(b)", "abs(a - b) <= 1"), "In({x} * 9), A({y} * 7)", 60},
      {reaction("B(a, b), B(c, d)", "B(a, max(b, d))", "a <= c and c <= b"), "B({x} * 4, {x} * 4 + {y} / 3)",
       40},
      {reaction("B(i, j), B(j, k)", "B(i, k), B(j, k)", "j != k"), "B({i}, max(0, {i} - {x} % 5))", 30},
      {reaction("B(a, a)", "B(a, a - 1)", "a > 0"), "B({x} % 4, {y} % 4)", 12},
      // As B grows, it can take elements that it has passed.
      {reaction("A(a), B(s, z)", "B(s + a, z)", "a <= s") + reaction("In(29)", "B(2, 0)"), "In({i}), A({x})",
       30},
      // Taking 0.2 away again need not give the same float.
      {reaction("F(a), G(b)", "G(b)", "a == b + 0.2"), "F({x}.1 + 0.2), G({y}.1)", 20},
      // These products are too large for a `double` to hold.
      {reaction("In(a), A(b)", "A(b)", "a * b % 64 == 7"), "In(268435456 + {x}), A(134217728 + {y})", 40},
      // Only one order of two symmetric patterns has a product.
      {reaction("B(k, a), B(k, b)", "A(half(a))"),
       "B({i}, {x} * 2), B({i}, {y} * 2 + 1), B({i} + 99, 1), B({i} + 99, 2)", 9},
      // Elements go away and come back, and meanwhile B(1, 0) lets all but the least be removed.
      {reaction("A(a), In(a)", "E(a, 0)") + reaction("E(a, z)", "A(a), B(1, z)") +
           reaction("A(a), A(b), B(k, z)", "A(b), B(k, z)", "b < a and k > 0") +
           reaction("In(a), B(1, z)", "B(1, z)") + reaction("B(1, z), B(1, z)", "B(1, z)"),
       "A({i}), In({x} / 2 * 2 + 1), B(0, {x}), B(0, {y})", 6},
      {reaction("B(i, a), B(j, b)", "B(i, b), B(j, a)", "j == i + 1 and a > b"), "B({i}, {x})", 16},
      {reaction("B(v, b), B(u, a), E(u, v)", "B(v, a + 1), B(u, a), E(u, v)", "a + 1 < b"),
       "B({i}, {x} * 3), E({i}, {y}), E({x}, {i})", 24},
      {reaction("B(v, b), B(u, a), E(u, v)", "B(v, a), B(u, a), E(u, v)", "a > b"),
       "B({i}, {x}), E({y}, {i})", 24},
      {reaction("T(u, v, c), T(u, w, d), T(w, v, e)", "T(u, v, d + e), T(u, w, d), T(w, v, e)", "d + e < c"),
       "T({i} / 5, {i} % 5, {x} * {y})", 25}};
}

template <typename Check>
void check_programs_with_one_result(int cases, const Check& check) {
  for (const OneResult& program : programs_with_one_result()) {
    CompiledStage stage(
        "data D = In(Int) | A(Int) | B(Int, Int) | E(Int, Int) | T(Int, Int, Int)"
        " | F(Float) | G(Float)\n"
        "digits(n) -> if n == 0 then 0 else n % 10 + digits(n / 10)\n"
        "half(n) -> n / 2 <== n % 2 == 0\n" +
        program.rules);
    check_property(cases, [&] {
      std::mt19937_64 random(draw_seed());
      std::string list;
      for (int i = 0; i < program.size; ++i) {
        const std::uint64_t x = random() % program.size;
        list += fmt::format(fmt::runtime(i == 0 ? program.elements : ", " + program.elements),
                            fmt::arg("i", i), fmt::arg("x", x), fmt::arg("y", random() % program.size));
      }
      RC_LOG() << program.rules << list << "\n";
      const std::vector<Term> start = stage.elements(list);
      check(stage, start, stage.run(start, {.switches = CompiledSwitches::all_off()}).elements);
    });
  }
}

TEST(OneResult, TheCompiledEngineGivesItUnderAnySwitches) {
  FiredShortCuts<CompiledShortCut> fired;
  check_programs_with_one_result(2, [&](const CompiledStage& stage, const auto& start, const auto& expected) {
    for (const CompiledSwitches base :
         {CompiledSwitches(), CompiledSwitches().without(CompiledShortCut::sharing_threshold)}) {
      const auto work_under = [&](CompiledSwitches switches) {
        RC_LOG() << "off: " << switches.off_bits() << "\n";
        const CompiledOutcome outcome = stage.run(start, {.threads = 2, .switches = switches});
        RC_ASSERT(outcome.run.stable);
        RC_ASSERT(outcome.elements == expected);
        return outcome.work();
      };
      const std::string usual = work_under(base);
      for (std::size_t i = 0; i < CompiledSwitches::count; ++i) {
        const CompiledSwitches switches = base.without(static_cast<CompiledShortCut>(i));
        fired.compare(base, usual, switches, work_under(switches));
      }
    }
  });
  using enum CompiledShortCut;
  fired.expect_range(head_start, sweep_again);
  fired.expect_range(hints, sharing_threshold);
}

TEST(OneResult, TheCountedStoreGivesItUnderAnySwitches) {
  FiredShortCuts<StoreShortCut> fired;
  check_programs_with_one_result(1, [&](const CompiledStage& stage, const auto& start, const auto& expected) {
    for (const auto schedule : {run_fairly, run_randomly, run_in_rounds}) {
      const auto work_under = [&](StoreSwitches switches) {
        RC_LOG() << "off: " << switches.off_bits() << "\n";
        const StoreOutcome outcome = stage.run_on_store(start, schedule, switches, {.threads = 2});
        RC_ASSERT(outcome.stable);
        RC_ASSERT(outcome.elements == expected);
        return outcome.tried;
      };
      const std::uint64_t usual = work_under({});
      for (const StoreSwitches switches : StoreSwitches::variants())
        fired.compare({}, usual, switches, work_under(switches));
    }
  });
  fired.expect({StoreShortCut::crowd_counts, StoreShortCut::search_ahead});
}

}  // namespace
}  // namespace retort::test
