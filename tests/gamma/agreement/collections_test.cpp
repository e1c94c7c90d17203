// Sets and multisets inside elements: compiled code on hash tables against the counted store on terms.

#include <random>

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "tests/gamma/gamma_support.hpp"

namespace retort::gamma {
namespace {

Trial on_store() {
  Trial trial;
  trial.run.schedule = Schedule::fair;
  return trial;
}

Trial without(CompiledShortCut short_cut) {
  Trial trial;
  trial.run.compiled_switches = trial.run.compiled_switches.without(short_cut);
  return trial;
}

/// Programs with one result: a counter takes an element through one reaction after another.
class RandomProgram {
 public:
  explicit RandomProgram(std::uint64_t seed) : random_(seed), is_set_(seed % 3 != 0) {}

  std::string text() {
    std::string yaml = is_set_ ? R"yaml(functions: |
  addAll([], s) -> s
  addAll([x | xs], s) -> addAll(xs, insert(x, s))
  toggle(x, s) -> if member(x, s) then discard(x, s) else insert(x, s)
  slowly(s) -> toSet(members(s))
  weigh(s) -> card(s)
)yaml"
                               : R"yaml(functions: |
  addAll([], s) -> s
  addAll([x | xs], s) -> addAll(xs, {[x | s]})
  toggle(x, s) -> if occurs(x, s) then remove(x, s) else {[x | s]}
  slowly(s) -> toMset(elements(s))
  weigh(s) -> size(s)
)yaml";
    yaml += R"yaml(  either(x, a, b) -> if x % 2 == 0 then a else b
  small(s) -> s <== weigh(s) < 40
stages:
  - )yaml";
    const std::size_t steps = 1 + below(3);
    for (std::size_t i = 0; i < steps; ++i) {
      names_ = {"s", "t", "k"};
      const std::string let = collection(2);
      names_.emplace_back("u");
      const std::string first = collection(2);
      const std::string second = collection(2);
      const std::string old = pick({"", ", Old(i, s)", ", Old(i, u)", ", Out(" + collection(1) + ")"});
      const std::string sum = number(2);
      yaml += fmt::format(
          "{}r{}: {{replace: \"At(i, s, t, n)\", keep: \"Fixed(k)\", let: {{u: \"{}\"}}, if: \"i < 30 and i "
          "% {} == {} and "
          "weigh(s) + weigh(t) < 150\", by: \"At(i + 1, {}, {}, n + {}){}\"}}\n",
          i == 0 ? "" : "    ", i, let, steps, i, first, second, sum, old);
    }
    names_ = {"s"};
    yaml += fmt::format(
        "    old: {{replace: \"Old(i, s)\", keep: \"At(j, _, _, _)\", if: \"j > i + {}\", by: \"Was(i, {}, "
        "{})\"}}\n",
        below(20), number(1), collection(1));
    return yaml +
           fmt::format("multiset: [\"At(0, {}, {}, 0)\", \"Fixed({})\"]\n", literal(), literal(), literal());
  }

 private:
  std::size_t below(std::size_t n) { return random_() % n; }
  std::string pick(const std::vector<std::string>& texts) { return texts[below(texts.size())]; }
  std::string element() { return fmt::format("i * {} % {}", 1 + below(7), 3 + below(20)); }

  std::string literal() {
    std::string items;
    for (std::size_t left = below(3) * below(12); left > 0; --left)
      items += std::to_string(below(24)) + (left > 1 ? ", " : "");
    return is_set_ ? "{" + items + "}" : "{[" + items + "]}";
  }

  std::string filled(const std::string& form, int depth) {
    std::string text;
    for (const char c : form)
      text += c == 'C'   ? collection(depth - 1)
              : c == 'X' ? element()
              : c == 'B' ? test(depth - 1)
                         : std::string(1, c);
    return text;
  }

  std::string collection(int depth) {
    if (depth <= 0 || below(6) == 0) return below(8) == 0 ? literal() : pick(names_);
    if (below(3) == 0)
      return filled(pick({"toggle(X, C)", "addAll([X, X], C)", "slowly(C)", "either(i, C, C)",
                          "(if B then C else C)", "(let v = C in toggle(X, v))", "small(C)"}),
                    depth);
    return filled(is_set_ ? pick({"insert(X, C)", "{X, X | C}", "discard(X, C)", "union(C, C)",
                                  "intersection(C, C)", "difference(C, C)"})
                          : pick({"{[X | C]}", "{[X, X | C]}", "remove(X, C)", "erase(X, C)", "plus(C, C)"}),
                  depth);
  }

  std::string test(int depth) {
    return filled(is_set_
                      ? pick({"member(X, C)", "subset(C, C)", "C == {}", "C != C", "C < C", "card(C) > 0"})
                      : pick({"occurs(X, C)", "C != {[]}", "C == C", "size(C) == 0"}),
                  depth + 1);
  }

  std::string number(int depth) {
    return filled(pick({"weigh(C)", "(if B then 1 else 0)", is_set_ ? "sum(members(C))" : "count(X, C)"}),
                  depth);
  }

  std::mt19937_64 random_;
  bool is_set_;
  std::vector<std::string> names_;
};

TEST(RandomCollections, GiveWhatTheCountedStoreGives) {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    const std::string yaml = RandomProgram(seed).text();
    SCOPED_TRACE(yaml);
    const std::string expected = stable_multiset(yaml, on_store());
    const TrialResult usual = try_program(yaml, {.threads = 2});
    ASSERT_EQ(usual.outcome.engine, "compiled");
    ASSERT_EQ(usual.multisets.front(), expected);
    using enum CompiledShortCut;
    constexpr std::array others = {hashed_collections, compiled_functions, inlining, shapes,
                                   machine_code,       update_in_place};
    ASSERT_EQ(stable_multiset(yaml, without(others[seed / 3 % others.size()])), expected);
    if (seed % 2 == 0) {
      ASSERT_EQ(stable_multiset(yaml, without(collecting_threshold)), expected);
    }
  }
}

void expect_on(const std::string& engine, const std::string& reactions, const std::string& multiset,
               const std::string& expected) {
  const std::string yaml = "reactions:\n" + reactions + "\nmultiset: [" + multiset + "]\n";
  SCOPED_TRACE(yaml);
  for (const Trial& trial :
       {Trial(), without(CompiledShortCut::hashed_collections),
        without(CompiledShortCut::collecting_threshold), without(CompiledShortCut::compiled_functions)}) {
    const TrialResult result = try_program(yaml, trial);
    EXPECT_EQ(result.outcome.engine, engine);
    EXPECT_EQ(result.multisets.front(), expected);
  }
}

TEST(Collections, EqualOnesMeetWhereAPatternComparesThem) {
  const std::string grow = R"y(  grow: {replace: "A(s, x), X(x)", by: "B(insert(x, s))"})y"
                           "\n";
  const std::string start = R"y("A({1}, 2)", "A({2}, 1)", X(1), X(2))y";
  expect_on("compiled", grow + R"y(  meet: {replace: "B(s), B(s)", by: "C(s)"})y", start, "C({1, 2})");
  expect_on("compiled", grow + R"y(  meet: {replace: "2 of B(s)", by: "C(s)"})y", start, "C({1, 2})");
  expect_on("compiled", grow + R"y(  meet: {replace: "x, x", by: "C(0)"})y", start, "C(0)");
  expect_on("compiled", grow + R"y(  meet: {replace: "B(s)", ensure: "C(s)"})y", start, "C({1, 2})");
}

TEST(Collections, APickThatNeedsNoSearchIsCompiled) {
  expect_on("compiled", R"y(  r: {replace: "Bag({[x | m]}), Sum(n)", by: "Bag(m), Sum(n + x)"})y",
            R"y("Bag({[1, 1, 5]})", Sum(0))y", "Bag({[]}), Sum(7)");
  expect_on("compiled", R"y(  r: {replace: "Bag({[x, y | m]})", by: "Bag({[x + y | m]})"})y",
            R"y("Bag({[1, 1, 5, 9]})")y", "Bag({[16]})");
  expect_on("compiled", R"y(  r: {replace: "Take(x), Bag({[x | m]})", by: "Bag(m)"})y",
            R"y("Bag({[1, 1, 5]})", Take(1), Take(5), Take(5))y", "Bag({[1]}), Take(5)");
  expect_on(
      "compiled",
      R"y(  r: {replace: "Todo({x | s}, d)", by: "Todo(if x < 4 then {2 * x, 2 * x + 1 | s} else s, union(d, {x}))"})y",
      R"y("Todo({1}, {})")y", "Todo({}, {1, 2, 3, 4, 5, 6, 7})");
}

TEST(Collections, APickThatNeedsASearchStaysOnTheStore) {
  expect_on("store", R"y(  r: {replace: "Bag({[x | m]})", if: "x > 3", by: "Bag(m)"})y",
            R"y("Bag({[1, 5]})")y", "Bag({[1]})");
  expect_on("store", R"y(  r: {replace: "Bag({[x | m]})", by: "Bag(m), Head(head(x))"})y",
            R"y("Bag({[[], [2]]})")y", "Bag({[[]]}), Head(2)");
}

constexpr const char* counting_up = R"y(reactions:
  add: {replace: "Seen(s, i)", by: "Seen(insert(i, s), i + 1 + 0 * (1 / (3 - i)))"}
multiset: ["Seen({}, 0)"]
)y";

TEST(Collections, AFailureNamesTheCollection) {
  EXPECT_NE(errors_of(counting_up).find("Seen({0, 1, 2}, 3)"), std::string::npos) << errors_of(counting_up);
}

TEST(Collections, AStopLeavesTheCollection) {
  EXPECT_EQ(try_program(counting_up, {.limits = {.steps = 2}}).multisets.front(), "Seen({0, 1}, 2)");
}

}  // namespace
}  // namespace retort::gamma
