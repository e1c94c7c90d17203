// Random reaction loops of every shape give on the reaction engines what they give on the narrowing machine.

#include <algorithm>
#include <random>

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "tests/support/seed.hpp"
#include "tests/theories/reactions/loops/loop_solver.hpp"

namespace retort::test {
namespace {

struct DrawnRule {
  std::string patterns;
  std::string products;  // Each with a comma after it.
  std::string conditions;
};

class LoopDrawer {
 public:
  explicit LoopDrawer(std::uint64_t seed) : random_(seed) {}

  std::size_t below(std::size_t end) { return random_() % end; }
  std::string one_of(const std::vector<std::string>& choices) { return choices[below(choices.size())]; }

  /// Each rule drops an element or lowers a number that stays above 0, so every run ends.
  DrawnRule rule() {
    const auto tag = [&] { return one_of({"P", "Q"}); };
    const std::string first = tag();
    const std::string second = tag();
    const std::string made = tag();
    if (below(8) == 0) return {first + "(1), " + second + "(2)", made + "(3), ", "True"};
    if (below(2) == 0)
      return {first + "(x)", one_of({"", made + "(x - 1), ", made + "(x / 2), ", made + "(half(x)), "}),
              "x > 0, " + one_of({"True", "x % 2 == 0", "x > k", "x == k", "6 / (x - 2) > 1, x != 2"})};
    return {first + "(x), " + second + "(y)",
            one_of({"", second + "(y), ", made + "(x - y), ", made + "(max(x, k)), ", made + "(x + y), "}),
            one_of({"True", "x == y", "x < y", "x + y > k", "isSmall(x)"})};
  }

  std::string multiset(bool is_lazy) {
    std::string elements;
    for (std::size_t left = 1 + below(4); left > 0; --left) {
      const std::string tag = one_of({"P", "Q"});
      const std::string number =
          is_lazy && below(4) == 0 ? one_of({"half(3)", "coin", "1 + 1"}) : std::to_string(below(4));
      elements += fmt::format("{}{}({})", elements.empty() ? "" : ", ", tag, number);
    }
    return below(4) == 0 ? "some(1, 1, {[" + elements + "]})" : "{[" + elements + "]}";
  }

 private:
  std::mt19937_64 random_;
};

std::string with_rest(const std::string& products) {
  return products.empty() ? "r" : "{[" + products.substr(0, products.size() - 2) + " | r]}";
}

/// `first0` is the first rule alone, and so on; `ordered` gives all that some order of elements lets `once`
/// give.
std::string program_of(const std::vector<DrawnRule>& rules) {
  std::string text = R"(data T = P(Int) | Q(Int)
half(x) -> x / 2 <== x % 2 == 0
coin -> 1
coin -> 2
isSmall(x) -> x < coin
some(i, n, r) -> if i > n then r else {[P(i) | some(i + 1, n, r)]}
explore(k, m) -> if fails(step(k, m)) then m else explore(k, step(k, m))
guarded(k, m) -> m <== fails(step(k, m))
guarded(k, m) -> guarded(k, n) <== step(k, m) == n
settle(k, m) -> if fails(step(k, m)) then m else settle(k, once(step(k, m)))
)";
  std::string earlier_fail;
  for (std::size_t i = 0; i < rules.size(); ++i) {
    const auto& [patterns, products, conditions] = rules[i];
    const std::string head = "(k, {[" + patterns + " | r]}) -> ";
    text += fmt::format("first{}{}{} <== {}\n", i, head, with_rest(products), conditions);
    text += fmt::format("step(k, m) -> first{}(k, m)\n", i);
    text += fmt::format("direct{}direct(k, {}) <== {}\n", head, with_rest(products), conditions);
    text += fmt::format("emptied{}emptied(k, {}) <== {}\n", head, with_rest(products), conditions);
    text += fmt::format("fits{}True <== {}\n", head, conditions);
    text += fmt::format("ordered(k, m) -> ordered(k, n) <== {}not fails(first{}(k, m)), first{}(k, m) == n\n",
                        earlier_fail, i, i);
    earlier_fail += fmt::format("fails(first{}(k, m)), ", i);
  }
  return text + "emptied(k, {[]}) -> {[P(k)]}\n" +
         "direct(k, m) -> m <== fails(fits(k, m))\nordered(k, m) -> m <== fails(step(k, m))\n";
}

TEST(ReactionLoopsRandom, AgreeWithTheMachine) {
  LoopDrawer draw(chosen_seed());
  std::map<std::string_view, std::size_t> engines;
  for (std::uint64_t round = from_environment("RETORT_CASES", 100); round > 0; --round) {
    std::vector<DrawnRule> rules(1 + draw.below(3));
    std::ranges::generate(rules, [&] { return draw.rule(); });
    const std::string program = program_of(rules);
    const std::string arguments = "(2, " + draw.multiset(draw.below(2) == 0) + ")";
    const LoopTrial fast{{draw.below(2) == 0 ? Search::fair : Search::dfs, 1 + draw.below(2), true}};
    const LoopTrial machine{.delegates = false, .steps = 300'000};
    const auto run = [&](const std::string& goal) {
      const LoopFindings found = solve_with_loops(program, goal, fast);
      for (const auto& [function, report] : found.reports) ++engines[report.engine];
      return found.answers;
    };
    SCOPED_TRACE(program + arguments);

    const std::string function = draw.one_of({"explore", "guarded", "direct", "emptied", "ordered"});
    for (const std::string& goal :
         {function + arguments + " == m", "explore(1, " + function + arguments + ") == m"}) {
      const std::set<std::string> expected = solve_with_loops(program, goal, machine).answers;
      if (!expected.contains("limit")) {
        ASSERT_EQ(run(goal), expected) << goal;
      }
    }

    const std::string ground = "(2, " + draw.multiset(false) + ")";
    const std::set<std::string> allowed =
        solve_with_loops(program, "ordered" + ground + " == m", machine).answers;
    for (const std::string& goal : {"settle" + ground + " == m", "once(explore" + ground + ") == m"}) {
      const std::set<std::string> found = run(goal);
      ASSERT_EQ(found.size(), 1U) << goal;
      ASSERT_TRUE(allowed.contains(*found.begin()) || allowed.contains("limit"))
          << goal << " gave " << *found.begin();
    }
  }
  EXPECT_GT(engines["compiled"], 100U);
  EXPECT_GT(engines["compiled and store"], 5U);
}

}  // namespace
}  // namespace retort::test
