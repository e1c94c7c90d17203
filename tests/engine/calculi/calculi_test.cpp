#include <algorithm>

#include <gmock/gmock.h>

#include "engine/calculi/admissibility.hpp"
#include "engine/calculi/linear_axioms.hpp"
#include "engine/language/program/printer.hpp"
#include "tests/engine/calculi/harness.hpp"

namespace retort::test {
namespace {

using Texts = std::set<std::string>;
using testing::Contains;
using testing::IsSupersetOf;

const std::string lists = R"(
append([], ys) -> ys
append([x | xs], ys) -> [x | append(xs, ys)]
first([x | xs]) -> x
from(n) -> [n | from(n + 1)]
last(xs) -> x <== append(ys, [x]) == xs
stuck(n) -> stuck(n + 1)
stuck(n) -> 7
positive(1) -> True
positive(2) -> True
tenth(n) -> 10 / n <== positive(n)
late(x, go) -> if go then x else 0
)";

class EitherCalculus : public testing::TestWithParam<Calculus> {
 protected:
  static Texts all(const std::string& program, const std::string& goal) {
    const Problem problem(program, goal);
    const Findings findings = problem.by_calculus(GetParam());
    EXPECT_TRUE(findings.is_exhausted()) << goal;
    EXPECT_EQ(findings.waiting.size(), 0U) << goal;
    return problem.print(findings.answers);
  }

  static Texts first(std::size_t count, const std::string& program, const std::string& goal) {
    const Problem problem(program, goal);
    return problem.print(problem.by_calculus(GetParam(), {.answers = count}).answers);
  }
};

INSTANTIATE_TEST_SUITE_P(Calculi, EitherCalculus, testing::Values(Calculus::lncec, Calculus::binding),
                         [](const auto& each) {
                           return each.param == Calculus::lncec ? "lncec" : "binding";
                         });

TEST_P(EitherCalculus, SharesAnArgument) {
  EXPECT_EQ(all(example("coin"), "double(coin) == r"), (Texts{"r = 0", "r = 2"}));
  EXPECT_EQ(all(example("coin"), "coin + coin == r"), (Texts{"r = 0", "r = 1", "r = 2"}));
}

TEST_P(EitherCalculus, RunsAFunctionBackwards) {
  EXPECT_EQ(all(lists, "append(xs, ys) == [1]"), (Texts{"xs = []; ys = [1]", "xs = [1]; ys = []"}));
  EXPECT_EQ(all(lists, "last([1, 2, 3]) == x"), Texts{"x = 3"});
  EXPECT_EQ(all(lists, "append([x], ys) == zs"), Texts{"x = _1; ys = _2; zs = [_1 | _2]"});
}

TEST_P(EitherCalculus, IsLazy) {
  EXPECT_EQ(all(lists, "first(from(5)) == x"), Texts{"x = 5"});
  EXPECT_EQ(all(example("undefined"), "duo({om})"), Texts{""});
  EXPECT_EQ(all(example("select"), "Suc(Suc(Suc(Zero))) == select(naturalsFrom(Zero))"), Texts{""});
  EXPECT_EQ(first(1, example("select") + "om -> om", "draw({[om, A | om]}) == x"), Texts{"x = A"});
}

TEST_P(EitherCalculus, IsFair) {
  EXPECT_EQ(first(1, lists, "stuck(0) == x"), Texts{"x = 7"});
}

TEST_P(EitherCalculus, RecognisesAGoalThatItHasMet) {
  EXPECT_EQ(all(example("undefined"), "om == x"), Texts{});
}

TEST_P(EitherCalculus, Mutates) {
  EXPECT_EQ(first(3, example("select"), "select({A, B, C}) == x"), (Texts{"x = A", "x = B", "x = C"}));
  EXPECT_EQ(first(2, example("mutation"), "Box(A) == Box(x)"), (Texts{"x = A", "x = B"}));
  EXPECT_EQ(first(1, example("mutation"), "x == Wrap(x)"), Texts{"x = Core"});
  EXPECT_EQ(first(1, example("select"), "s == {A | s}"), Texts{"s = {A | _1}"});
  EXPECT_EQ(all(example("undefined"), "unit({True, True})"), Texts{""});
}

TEST_P(EitherCalculus, ChecksOccurrence) {
  EXPECT_EQ(all(example("mutation"), "x == Suc(y), y == Suc(x)"), Texts{});
  EXPECT_EQ(all(example("mutation"), "x == y, y == Suc(x)"), Texts{});
  EXPECT_TRUE(
      Problem(example("select"), "m == {[A | m]}").by_calculus(GetParam(), {.steps = 3000}).answers.empty());
}

TEST_P(EitherCalculus, WaitsForAnOperand) {
  EXPECT_EQ(all(lists, "x + 1 == y, x == 2"), Texts{"x = 2; y = 3"});
  EXPECT_EQ(all(lists, "x > 1, positive(x)"), Texts{"x = 2"});
  EXPECT_EQ(all(lists, "[x + 0] == [late(2, positive(x))]"), Texts{"x = 2"});
  const Findings findings = Problem(lists, "x + 1 == 3").by_calculus(GetParam());
  EXPECT_TRUE(findings.answers.empty());
  EXPECT_EQ(findings.waiting.size(), 1U);
}

TEST_P(EitherCalculus, RaisesAnErrorOnlyPastTheGuards) {
  EXPECT_EQ(all(lists, "tenth(0) == x"), Texts{});
  EXPECT_EQ(all(lists, "late(1 / 0, 1 > 2) == x"), Texts{"x = 0"});
  EXPECT_THROW(all(lists, "late(1 / 0, 1 < 2) == x"), Error);
}

TEST_P(EitherCalculus, AsksTheMachineAboutFailsAndOnce) {
  EXPECT_EQ(all(lists, "fails(positive(1 + 2)) == a, fails(positive(1)) == b"), Texts{"a = True; b = False"});
  EXPECT_EQ(all(example("coin"), "once(coin) == x"), Texts{"x = 0"});
  EXPECT_EQ(all(lists, "once(positive(3)) == x"), Texts{});
}

TEST_P(EitherCalculus, FailsAndOnceTakeAValueWithUnboundVariables) {
  const Problem problem("any -> [_]", "once(any) == x, once(any) == [1], fails(any) == b");
  const Findings findings = problem.by_calculus(GetParam());
  EXPECT_EQ(problem.print(findings.answers), Texts{"x = [_1]; b = False"});
  EXPECT_EQ(problem.print(problem.by_narrowing().answers), problem.print(findings.answers));
  const auto proof = problem.prove(findings.answers.at(0).values);
  ASSERT_TRUE(proof);
  EXPECT_EQ(problem.flaw(*proof, findings.answers[0].values), std::nullopt);
}

TEST_P(EitherCalculus, StopsAtTheStepLimit) {
  EXPECT_EQ(Problem(lists, "from(1) == xs").by_calculus(GetParam(), {.steps = 100}).result.status,
            SolveResult::Status::limit);
}

TEST_P(EitherCalculus, TracesATree) {
  Trace trace;
  Problem(example("coin"), "double(coin) == r").by_calculus(GetParam(), {}, &trace);
  EXPECT_EQ(trace.front().text, "□ □ double(coin) == r");
  EXPECT_EQ(trace.front().parent, std::nullopt);
  Texts solved;
  for (std::size_t i = 1; i < trace.size(); ++i) {
    EXPECT_EQ(trace[i].number, i);
    ASSERT_LT(trace[i].parent.value_or(i), i);
    EXPECT_EQ(trace[*trace[i].parent].outcome, DerivedGoal::Outcome::open);
    if (trace[i].outcome == DerivedGoal::Outcome::solved) solved.insert(trace[i].text);
  }
  EXPECT_EQ(solved, (Texts{"r = 0 □ □", "r = 2 □ □"}));
}

Trace traces_of_samples(Calculus calculus) {
  const std::string program = example("select") + lists + "boxed(x) -> first([Suc(first(x))])\n";
  Trace trace;
  for (const char* goal :
       {"select({A, B}) == x", "{[A, x]} == {[B, y]}", "x == Suc(x)", "A == B", "draw(m) == A",
        "x == x, y == z", "first([x]) == y", "first([]) == 1 + 1", "1 + 1 == x", "m == {[A, x]}",
        "x == [boxed([Zero])]", "first([Suc(first([Zero]))]) == y"})
    Problem(program, goal)
        .by_calculus(calculus, {.steps = 1000, .derived_steps = CalculusSwitches::all_off()}, &trace);
  return trace;
}

Texts rules_in(const Trace& trace) {
  Texts rules;
  for (const DerivedGoal& derived : trace)
    if (derived.parent) rules.emplace(derived.rule);
  return rules;
}

TEST(Lncec, UsesItsEighteenRulesAndPrimitive) {
  EXPECT_EQ(rules_in(traces_of_samples(Calculus::lncec)),
            (Texts{"Decomposition==", "Mutation==", "Imitation+Decomposition==", "Imitation+Mutation==",
                   "Narrowing==", "Decomposition->", "Mutation->", "Imitation+Decomposition->",
                   "Imitation+Mutation->", "Imitation->", "Elimination->", "Narrowing->",
                   "Conflict==", "Cycle", "Conflict->", "Produced variable elimination", "Identity",
                   "Non-produced variable elimination", "Primitive"}));
}

TEST(Lncec, WithoutShortCutsEliminatesVariablesOnlyInItsSecondPhase) {
  const auto eliminates = [](std::string_view rule) {
    return rule == "Identity" || rule.ends_with("elimination");
  };
  Trace trace;
  Problem(lists, "append([x, y], ys) == zs, x == y")
      .by_calculus(Calculus::lncec, {.derived_steps = CalculusSwitches::all_off()}, &trace);
  EXPECT_TRUE(std::ranges::any_of(trace, eliminates, &DerivedGoal::rule));
  for (const DerivedGoal& derived : trace)
    EXPECT_TRUE(!derived.parent || !eliminates(trace[*derived.parent].rule) || eliminates(derived.rule));
}

TEST(Lncec, ImitatesTheResultOfAnOperationThatWaits) {
  const Problem problem("both(x, z) -> True <== x == 3, x == z", "both(y + 1, z), y == z - 1");
  EXPECT_EQ(problem.print(problem.by_calculus(Calculus::lncec).answers), Texts{"y = 2; z = 3"});
}

TEST(AppendixA, UsesItsOwnRules) {
  const Texts rules = rules_in(traces_of_samples(Calculus::binding));
  EXPECT_THAT(rules, IsSupersetOf({"Binding", "Identity", "Imitation==", "Output binding", "Input binding",
                                   "Input imitation"}));
  EXPECT_THAT(rules, testing::Not(Contains("Imitation->")));
}

TEST(LinearAxioms, TurnARepeatedVariableIntoConditions) {
  const Problem problem("data T = C(Int, Int, Int) | D(Int, Int)\nequation C(x, x, y) ~ D(y, x)", "True");
  const LinearAxioms axioms(*problem.program);
  Texts rules;
  for (const Rule& rule : axioms.of_datatype(*problem.program->find("C")))
    rules.insert(print(*problem.program, rule));
  EXPECT_EQ(rules, (Texts{"C(x, x1, y) -> D(y, x) <== x == x1", "D(y, x) -> C(x, x, y)"}));
  EXPECT_EQ(axioms.of_datatype(builtin::multiset_cons).size(), 1U);
  EXPECT_EQ(axioms.of_datatype(builtin::set_cons).size(), 3U);
}

TEST(Admissibility, NamesTheConditionThatIsBroken) {
  const Problem problem("", "x == x");
  const Term x = Term::variable(0);
  const Term y = Term::variable(1);
  const Term z = Term::variable(2);
  const auto broken = [&](std::initializer_list<std::pair<Term, Term>> approximations) {
    calculi::AdmissibleGoal goal{.solved = {x}, .variable_count = 3};
    for (const auto& [left, right] : approximations)
      goal.statements.push_back({calculi::Statement::Kind::approximation, left, right, nullptr});
    return calculi::broken_condition(*problem.program, problem.goal, goal);
  };
  EXPECT_EQ(broken({{x, y}, {y, z}}), std::nullopt);
  EXPECT_EQ(broken({{x, y}, {z, y}}), "LIN");
  EXPECT_EQ(broken({{y, x}}), "EX and SOL");
  EXPECT_EQ(broken({{y, z}, {z, y}}), "NCYC");
  EXPECT_EQ(broken({{Term::small(1), y}, {y, Term::boolean(true)}}), "well-typedness");
}

}  // namespace
}  // namespace retort::test
