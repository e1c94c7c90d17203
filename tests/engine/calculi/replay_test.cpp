// A trace holds only the paper's rules, and spelling the derived steps out does not change the search.

#include "tests/engine/calculi/replay.hpp"

#include <gtest/gtest.h>

#include "engine/base/source/diagnostic.hpp"
#include "tests/engine/calculi/random_program.hpp"

namespace retort::test {
namespace {

/// An operation that goes wrong ends the trace early.
Trace trace_of(const Problem& problem, Calculus calculus, const Effort& effort) {
  Trace trace;
  try {
    problem.by_calculus(calculus, effort, &trace);
  } catch (const Error& error) {
    EXPECT_EQ(error.kind(), Error::Kind::runtime);
  }
  return trace;
}

/// Returns the names of the derived steps and rules that the search took.
std::set<std::string_view> expect_replay(const Problem& problem, Calculus calculus, Effort effort) {
  effort.checks_steps = false;
  const Trace spelled = trace_of(problem, calculus, effort);
  EXPECT_EQ(first_false_step(*problem.program, calculus, Conditions::widened, spelled), std::nullopt);

  // Each derived step leads down one run of the spelled trace, to the same goal.
  effort.traces_briefly = true;
  std::set<std::string_view> names;
  auto end = spelled.begin();
  for (const TracedGoal& step : trace_of(problem, calculus, effort)) {
    names.insert(step.rule);
    end = std::find_if(end, spelled.end(), [&](const TracedGoal& each) {
      return each.outcome == step.outcome && are_variants(each.copy, step.copy);
    });
    if (end == spelled.end()) {
      ADD_FAILURE() << "no run of rules ends as " << step.rule << " does, in " << step.text;
      return names;
    }
    ++end;
  }
  EXPECT_TRUE(end == spelled.end());
  return names;
}

void replay_random(RandomProblem (*make)(std::uint64_t)) {
  constexpr std::array strategies{"swap", "scan", "distinct", "indexed"};
  const std::vector<CalculusSwitches> variants = CalculusSwitches::variants();
  for (std::uint64_t seed = chosen_seed(); seed < chosen_seed() + from_environment("RETORT_CASES", 100);
       ++seed) {
    const RandomProblem text = make(seed);
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + text.program + "goal " + text.goal);
    const Problem problem(text.program, text.goal);
    for (const Calculus calculus : {Calculus::lncec, Calculus::binding}) {
      Effort effort{.steps = 80, .checks_steps = false};
      // `once` may depend on the strategy, and the replay computes it with the default.
      if ((text.program + text.goal).find("once(") == std::string::npos)
        effort.strategy = strategies[seed % strategies.size()];
      expect_replay(problem, calculus, effort);
      effort.derived_steps = variants[seed % variants.size()];
      expect_replay(problem, calculus, effort);
      effort.derived_steps = CalculusSwitches::all_off();
      EXPECT_EQ(first_false_step(*problem.program, calculus, Conditions::papers,
                                 trace_of(problem, calculus, effort)),
                std::nullopt);
    }
  }
}

TEST(RandomPrograms, HaveTracesThatReplayRuleByRule) {
  replay_random(random_problem);
}

TEST(RandomLazyPrograms, HaveTracesThatReplayRuleByRule) {
  replay_random(random_lazy_problem);
}

TEST(Replay, FollowsThePapersExamples) {
  for (const Calculus calculus : {Calculus::lncec, Calculus::binding}) {
    expect_replay(
        Problem(example("blocks"), "execPlan(plan, {[Table(B1), Clear(B1), Empty]}) == {[Holding(b)]}"),
        calculus, {.steps = 200});
    expect_replay(Problem(example("paths"),
                          "minimizePaths(Graph({[Edge(1, 2, 1), Edge(2, 3, 1), Edge(1, 3, 7)]})) == g"),
                  calculus, {.answers = 1});
  }
}

TEST(Replay, SpellsOutEveryDerivedStep) {
  const std::string program = example("select") + "others({x | xs}) -> xs\nid(x) -> x\n";
  for (const Calculus calculus : {Calculus::lncec, Calculus::binding}) {
    std::set<std::string_view> names;
    for (const char* goal :
         {"others({A, B, C, B, A}) == s", "{x | s} == { {A, B}, {C}, {B, A, B} }",
          "{[{A, B, A}, {C}]} == {[{C, C}, {B, A}]}", "draw({[id(A), B | id({[C | m]})]}) == C",
          "{[x, id(y) | m]} == {[A, id(B) | n]}", "[x, {A}] == id([x, {A}])"})
      names.merge(expect_replay(Problem(program, goal), calculus, {.steps = 300}));
    for (const char* name : {"Pass", "Apply", "Settle", "Pick", "Pick and keep", "Merge"})
      EXPECT_TRUE(names.contains(name)) << name;
    EXPECT_EQ(names.contains("Bind"), calculus == Calculus::lncec);
  }
}

TEST(Replay, CatchesAFalseStep) {
  const Problem problem(example("select"), "draw({[A, B]}) == x");
  const auto flaw = [&](const Trace& trace, Conditions conditions = Conditions::widened) {
    return first_false_step(*problem.program, Calculus::lncec, conditions, trace);
  };
  const Trace trace = trace_of(problem, Calculus::lncec, {});
  EXPECT_EQ(flaw(trace), std::nullopt);
  EXPECT_NE(flaw(trace, Conditions::papers), std::nullopt);
  EXPECT_NE(flaw(trace_of(problem, Calculus::lncec, {.traces_briefly = true})), std::nullopt);
  for (std::size_t i = 1; i < trace.size(); ++i) {
    Trace changed = trace;
    changed[i].copy.statements.push_back(trace[0].copy.statements[0]);
    EXPECT_NE(flaw(changed), std::nullopt) << i;
  }
}

}  // namespace
}  // namespace retort::test
