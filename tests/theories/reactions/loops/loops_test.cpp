// Which functions run on the reaction engines, and that they keep their meaning there.

#include <gmock/gmock.h>

#include "tests/theories/reactions/loops/loop_solver.hpp"
#include "theories/reactions/algebra.hpp"
#include "theories/reactions/compiler/lowering/callable.hpp"
#include "theories/reactions/loops/loop.hpp"

namespace retort::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

const std::string sieve_step = "step({[x, y | rest]}) -> {[y | rest]} <== x % y == 0\n";
const std::string committing = "run(m) -> if fails(step(m)) then m else run(once(step(m)))\n";
const std::string exploring = "run(m) -> if fails(step(m)) then m else run(step(m))\n";

void expect_first(const std::string& program, const std::string& goal, const std::string& answer,
                  std::string_view engine = "compiled") {
  const LoopFindings found = solve_with_loops(program, goal, {.wanted = 1});
  EXPECT_THAT(found.answers, ElementsAre(answer)) << program;
  ASSERT_TRUE(found.reports.contains("run")) << program;
  EXPECT_EQ(found.reports.at("run").engine, engine) << program << found.reports.at("run").reason;
}

TEST(ReactionLoops, DriversOfAStepFunction) {
  for (const std::string driver : {
           "run(m) -> if fails(step(m)) then m else run(once(step(m)))",
           "run(m) -> if not fails(step(m)) then run(step(m)) else m",
           "run(m) -> m <== fails(step(m))\nrun(m) -> run(once(step(m))) <== not fails(step(m))",
           "run(m) -> run(next) <== step(m) == next\nrun(m) -> m <== fails(step(m)) == True",
           "run(m) -> run(step(m))\nrun(m) -> m <== stable(m)\nstable(m) -> fails(step(m))",
       })
    expect_first(sieve_step + driver, "size(run(toMset(range(2, 5000)))) == n", "669");
}

TEST(ReactionLoops, ALetStandsForItsValue) {
  const std::string adding = "step({[x, y | r]}) -> {[x + y | r]}\n";
  for (const std::string& program : {
           adding + "run(m) -> if fails(step(m)) then m else let n = once(step(m)) in run(n)",
           adding + "run(m) -> let done = fails(step(m)), n = once(step(m)) in if done then m else run(n)",
           "step({[x, y | r]}) -> let z = x + y in {[z | r]}\n" + committing,
           "step({[x, y | r]}) -> let z = max(x, y) in {[z + z - max(x, y) + min(x, y) | r]}\n" + committing,
           "step({[x, y | r]}) -> {[s | r]} <== let z = x + y in z == s, let d = x in d > 0\n" + committing,
       })
    expect_first(program, "run(toMset(range(1, 300))) == m", "{[45150]}");
}

TEST(ReactionLoops, ALetStillSharesItsChoice) {
  const LoopFindings found = solve_with_loops(
      "coin -> 0\ncoin -> 1\nstep({[x, y | r]}) -> let c = coin in {[c + c | r]}\n" + exploring,
      "run({[5, 5]}) == m");
  EXPECT_THAT(found.answers, ElementsAre("{[0]}", "{[2]}"));
  EXPECT_THAT(found.reports.at("run").reason, HasSubstr("shares a choice"));
}

TEST(ReactionLoops, LoopsWithoutFailsOrANamedStepGetAReason) {
  const std::string adding = "step({[x, y | r]}) -> {[x + y | r]}\n";
  const auto reason = [&](const std::string& program, const std::string& call) {
    return solve_with_loops(adding + program, call + " == m", {.wanted = 1}).reports["run"].reason;
  };
  EXPECT_THAT(reason("run(m) -> if size(m) < 2 then m else run(once(step(m)))", "run({[1, 2]})"),
              HasSubstr("more than whether steps fail"));
  EXPECT_THAT(reason("run(f, m) -> if fails(f(m)) then m else run(f, once(f(m)))", "run(step, {[1, 2]})"),
              HasSubstr("function value"));
  EXPECT_THAT(reason("run(m) -> if fails(step(m)) then m else let (n, _) = (once(step(m)), 0) in run(n)",
                     "run({[1, 2]})"),
              HasSubstr("a 'let' that matches a pattern"));
  EXPECT_THAT(reason("run(m) -> let n = once(step(m)) in if fails(step(m)) then m else if size(n) > 9 then n "
                     "else run(n)",
                     "run({[1, 2]})"),
              HasSubstr("calls itself under a 'let'"));
}

TEST(ReactionLoops, RecursiveRules) {
  const std::string rule = "run({[x, y | rest]}) -> run({[y | rest]}) <== x % y == 0\n";
  expect_first(rule + "run(m) -> m <== fails(pair(m))\npair({[a, b | _]}) -> True <== a % b == 0",
               "size(once(run(toMset(range(2, 5000))))) == n", "669");
  expect_first(rule + "run(m) -> size(m) <== fails(pair(m))\npair({[a, b | _]}) -> True <== a == b * (a / b)",
               "run(toMset(range(2, 200))) == n", "46");
  expect_first(
      "data G = G(Mset(Int))\nrun(G({[x, y | r]})) -> run(G({[x + y | r]}))\nrun(g) -> g <== "
      "single(g)\nsingle(G({[x]})) -> True",
      "run(G({[1, 2, 3]})) == g", "G({[6]})");
}

TEST(ReactionLoops, ExitsOnTheLastFewElements) {
  const std::string total = "run({[]}) -> 0\nrun({[x]}) -> x\nrun({[x, y | r]}) -> run({[x + y | r]})\n";
  expect_first(total, "run(toMset(reverse(range(1, 10000)))) == n", "50005000");
  expect_first(total, "run({[]}) == n", "0");
  expect_first("run({[x, y | r]}) -> run({[max(x, y) | r]})\nrun({[x]}) -> x",
               "run(toMset(range(1, 1000000))) == n", "1000000");
  expect_first("run({[x, y | r]}) -> run({[x + y | r]})\nrun({[x]}) -> 7", "run({[1 / 0, 2]}) == n", "7",
               "narrowing");
}

TEST(ReactionLoops, OtherArgumentsAndStages) {
  const std::string program = R"(
cap(k, {[x | rest]}) -> if x > 2 * k then rest else {[k | rest]} <== x > k
run(m, k, unused) -> if fails(cap(k, m)) then (k, total(m)) else run(once(cap(k, m)), k, unused)
add({[x, y | rest]}) -> {[z | rest]} <== z == x + y
total(m) -> if fails(add(m)) then m else total(once(add(m)))
upTo(n) -> if n < 1 then {[]} else {[n | upTo(n - 1)]}
undefined -> undefined
)";
  expect_first(program, "run(upTo(1000), 2 + 1, undefined) == r", "(3, {[15]})");
  expect_first(program, "run(total(total(upTo(3000000))), 10000000000000, 0) == r",
               "(10000000000000, {[4500001500000]})");
}

TEST(ReactionLoops, EveryValueIsStillFound) {
  const std::string program = "step({[x, y | rest]}) -> {[x - y | rest]}\n" + exploring;
  const LoopFindings found = solve_with_loops(program, "run({[1, 2, 3]}) == m");
  EXPECT_THAT(found.answers, ElementsAre("{[-2]}", "{[-4]}", "{[0]}", "{[2]}", "{[4]}"));
  EXPECT_EQ(found.reports.at("run").engine, "compiled");
}

TEST(ReactionLoops, OnceKeepsTheOrderOfRules) {
  expect_first(R"(data T = N(Int) | Fizz | Buzz
step({[N(n) | r]}) -> {[Fizz | r]} <== n % 3 == 0
step({[N(n) | r]}) -> {[Buzz | r]} <== n % 5 == 0
step({[N(n) | r]}) -> {[N(n + 1) | r]}
)" + committing,
               "run({[N(4), N(14), N(15), N(29)]}) == m", "{[Fizz, Fizz, Fizz, Buzz]}");
  expect_first(
      "step({[x, y | r]}) -> {[x + y | r]}\nstep({[x | r]}) -> {[x - 9, 1 | r]} <== x > 9\n" + committing,
      "run({[10, 11, 12]}) == m", "{[9]}", "compiled and store");
}

TEST(ReactionLoops, WhatIsNotNeededIsNotEvaluated) {
  const std::string program = R"(data T = Junk(Int) | Gold(Int)
run({[Junk(_) | r]}) -> run(r)
run(m) -> m <== fails(junk(m))
junk({[Junk(_) | _]}) -> True
)";
  expect_first(program, "run({[Junk(1 / 0), Gold(1)]}) == m", "{[Gold(1)]}", "narrowing");
  expect_first(program, "run({[Junk(1), Gold(1)]}) == m", "{[Gold(1)]}");
}

TEST(ReactionLoops, TheMachineDecidesErrorsAndUnboundArguments) {
  const std::string guarded_late = "step({[x | r]}) -> r <== 6 / x == 2, x != 0\n" + committing;
  EXPECT_THAT(solve_with_loops(guarded_late, "run({[0, 3]}) == m").answers, ElementsAre("{[0]}"));
  EXPECT_THAT(
      solve_with_loops("step({[x | r]}) -> r <== 6 / x == 2\n" + committing, "run({[0, 3]}) == m").answers,
      ElementsAre("error"));
  EXPECT_THAT(solve_with_loops(sieve_step + committing, "[x] == _, run({[x, 4]}) == m, x == 2").answers,
              ElementsAre("{[2]}"));
}

TEST(ReactionLoops, AnEndlessOneMeetsTheLimitAndHidesNoAnswer) {
  const std::string program =
      "step({[x | r]}) -> {[x + 1 | r]}\n" + committing + "either -> run({[1]})\neither -> {[7]}\n";
  EXPECT_THAT(solve_with_loops(program, "run({[1]}) == m", {.steps = 100'000}).answers, ElementsAre("limit"));
  EXPECT_THAT(solve_with_loops(program, "either == m", {.wanted = 1}).answers, ElementsAre("{[7]}"));
}

TEST(ReactionLoops, TheMachineBeginsASmallMultiset) {
  const std::string program = "step({[x, y | r]}) -> {[x - y, y | r]} <== x > y\n" + committing;
  const LoopTrial as_users_run{.options = {}};
  EXPECT_EQ(solve_with_loops(program, "run({[6, 4]}) == m", as_users_run).reports.at("run").engine,
            "narrowing");
  const LoopFindings found = solve_with_loops(program, "run({[3, 3000001]}) == m", as_users_run);
  EXPECT_THAT(found.answers, ElementsAre("{[1, 1]}"));
  EXPECT_GT(found.reports.at("run").fired, 990'000U);
}

TEST(ReactionLoops, ANearMissSaysWhy) {
  const auto reason = [](const std::string& program, const std::string& goal) {
    return solve_with_loops(program, goal, {.wanted = 1}).reports["run"].reason;
  };
  EXPECT_THAT(reason(sieve_step + "run(n, m) -> if fails(step(m)) then n else run(n + 1, once(step(m)))",
                     "run(0, {[2, 4]}) == n"),
              HasSubstr("another argument"));
  EXPECT_THAT(reason("step({[x | r]}) -> r <== size(r) > 1\n" + committing, "run({[2, 4]}) == m"),
              HasSubstr("looks into the rest"));
  EXPECT_THAT(reason(sieve_step + "run(m) -> if fails(step(m)) then 0 else 1 + run(once(step(m)))",
                     "run({[2, 4]}) == n"),
              HasSubstr("does more"));
  EXPECT_THAT(solve_with_loops("", "length([1]) == n").reports, IsEmpty());
}

TEST(ReactionLoops, ATabledFunctionIsLeftToTheMachine) {
  Context context;
  const std::string text = "half(x) -> x / 2\nstep({[x | r]}) -> {[half(x) | r]} <== x > 1\n" + committing;
  const auto program = compile(context.sources.add("test.acrwl", text), context);
  const auto set_tabled = [&](const char* name, bool is_tabled) {
    program->definitions[program->find(name)->index()].is_tabled = is_tabled;
  };
  for (const char* name : {"run", "step"}) {
    set_tabled(name, true);
    EXPECT_THROW(loops::as_loop(*program, *program->find("run"), context.budget), loops::NearMiss) << name;
    set_tabled(name, false);
  }
  const Term call = program->terms.make(*program->find("half"), {Term::variable(0)});
  for (const bool is_tabled : {false, true}) {
    set_tabled("half", is_tabled);
    EXPECT_EQ(inline_calls(*program, call) == call, is_tabled);
    EXPECT_NE(compiled::Callable(*program, {}).accepts(call), is_tabled);
  }
}

TEST(ReactionLoops, BuiltInFunctionsInConditionsAndProducts) {
  const std::string floats = "floats(n) -> if n == 0 then {[]} else {[toFloat(n) / 10.0 | floats(n - 1)]}\n";
  for (const std::string condition :
       {"exp(x) > exp(y)", "log(x) > log(y)", "pow(x, 2.0) > pow(y, 2.0)", "sin(x / 9.0) > sin(y / 9.0)",
        "cos(x / 9.0) < cos(y / 9.0)", "round(x * 10.0) > round(y * 10.0)"})
    expect_first(floats + "step({[x, y | r]}) -> {[x | r]} <== " + condition + '\n' + committing,
                 "run(floats(100)) == m", "{[10.0]}");
  expect_first(
      "step({[(m, s) | r]}) -> {[(remove(1, m), discard(size(m), s)) | r]} <== count(1, m) > card(s) or "
      "member(size(m), s)\n" +
          committing,
      "run({[({[1, 1, 1, 1]}, {3, 4})]}) == m", "{[({[]}, {})]}");
}

}  // namespace
}  // namespace retort::test
