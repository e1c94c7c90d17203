#include <algorithm>

#include <gmock/gmock.h>

#include "engine/proofs/finding/denotation.hpp"
#include "engine/proofs/order/order.hpp"
#include "engine/proofs/trees/checker.hpp"
#include "engine/proofs/trees/translation.hpp"
#include "tests/engine/calculi/harness.hpp"
#include "theories/multiset/strategies.hpp"

namespace retort::test {
namespace {

using proofs::bottom;
using proofs::Claim;
using proofs::Law;
using proofs::Proof;
using testing::ElementsAre;
using testing::UnorderedElementsAre;

const std::string theories = R"(
data Letter = A | B | C
data Pair = Pair(Letter, Letter)
equation Pair(x, y) ~ Pair(y, x)
data Word = One(Letter) | Cat(Word, Word)
equation Cat(Cat(x, y), z) ~ Cat(x, Cat(y, z))
data Loop = Base | Wrap(Loop)
equation Wrap(Base) ~ Base
om : a
om -> om
toss -> A
toss -> B
left(Pair(x, y)) -> x
initial(Cat(One(x), rest)) -> x
others({x | xs}) -> xs
both({x, y}) -> (x, y)
pick({[x | xs]}) -> x
from(n) -> [n | from(n + 1)]
stuck -> stuck
stuck -> 7
final(xs) -> x <== ys ++ [x] == xs
holdsA -> True <== s == {A | s}
unwraps -> True <== x == Wrap(x)
common(m, n) -> x <== m == {[x | r]}, n == {[x | s]}
next(n) -> m <== m - 1 == n, m == pick({[1, 2, 3]})
onlyA(A) -> A
onlyB(B) -> B
fork(x) -> (onlyA(x), onlyB(x))
count(n) -> if n == 0 then 0 else 1 + count(n - 1)
)";

/// Also proves it, step by step, where it holds.
bool lies_above(const std::string& greater, const std::string& lesser) {
  const Problem problem(theories, "True");
  const LinearAxioms axioms(*problem.program);
  proofs::ApproximationOrder order(*problem.program, axioms, problem.context.budget);
  const Claim claim{problem.partial(greater), problem.partial(lesser)};
  if (!order.holds(claim.left, claim.right)) return false;
  Proof proof;
  const std::function<std::uint32_t(Claim)> justify = [&](Claim each) {
    const proofs::LastStep step = order.justify(each.left, each.right);
    std::vector<std::uint32_t> premises;
    std::ranges::transform(step.premises, std::back_inserter(premises), justify);
    return proof.add({step.law, each, premises});
  };
  proof.roots = {justify(claim)};
  EXPECT_EQ(find_flaw(*problem.program, proof, {&claim, 1}, problem.context.budget), std::nullopt);
  return true;
}

TEST(ApproximationOrder, ForgetsParts) {
  EXPECT_TRUE(lies_above("[A, B]", "[u, B | u2]"));
  EXPECT_FALSE(lies_above("[u, B]", "[A, B]"));
  EXPECT_FALSE(lies_above("[x]", "[y]"));
}

TEST(ApproximationOrder, MatchesTheElementsOfMultisets) {
  EXPECT_TRUE(lies_above("{[A, B, C]}", "{[C | u]}"));
  EXPECT_TRUE(lies_above("{[[A, B], [A, C]]}", "{[[A, u], [A, B]]}"));
  EXPECT_TRUE(lies_above("{[A, B | m]}", "{[B, u | m]}"));
  EXPECT_FALSE(lies_above("{[A, B]}", "{[A, A | u]}"));
  EXPECT_FALSE(lies_above("{[A, B]}", "{[u]}"));
}

TEST(ApproximationOrder, DoublesAnyMemberOfASetButMergesOnlyTotalOnes) {
  EXPECT_TRUE(lies_above("{u}", "{u, u}"));
  EXPECT_FALSE(lies_above("{u, u}", "{u}"));
  EXPECT_FALSE(lies_above("{True, False}", "{u}"));
  EXPECT_TRUE(lies_above("{A, B, A, B}", "{B, u}"));
  EXPECT_TRUE(lies_above("{A, B, B}", "{B, A}"));
  EXPECT_TRUE(lies_above("{A, B | s}", "{B, B, A, B | s}"));
}

TEST(ApproximationOrder, FollowsOtherAxioms) {
  EXPECT_TRUE(lies_above("Pair(A, B)", "Pair(u, A)"));
  EXPECT_FALSE(lies_above("Pair(A, B)", "Pair(u, C)"));
  EXPECT_TRUE(
      lies_above("Cat(Cat(Cat(One(A), u1), One(B)), One(C))", "Cat(One(A), Cat(u1, Cat(u2, One(C))))"));
  EXPECT_FALSE(lies_above("Cat(u, One(A))", "Cat(One(A), u)"));
  EXPECT_TRUE(lies_above("Base", "Wrap(Wrap(u))"));
  EXPECT_TRUE(lies_above("Wrap(Wrap(Wrap(Base)))", "Base"));
}

void expect_proofs_of_answers(const std::string& program, const std::string& goal, std::size_t count) {
  SCOPED_TRACE(goal);
  const Problem problem(program, goal);
  const Findings findings = problem.by_narrowing("indexed", 1, {.answers = count, .steps = 10'000'000});
  EXPECT_EQ(findings.answers.size(), count);
  for (const Answer& answer : findings.answers) {
    const auto proof = problem.prove(answer.values);
    ASSERT_TRUE(proof);
    EXPECT_EQ(problem.flaw(*proof, answer.values), std::nullopt);
  }
}

TEST(Prover, ProvesLazyAndEndlessComputations) {
  expect_proofs_of_answers(theories, "pick({[om, A | om]}) == A", 1);
  expect_proofs_of_answers(theories, "stuck == x", 1);
  expect_proofs_of_answers(example("undefined"), "duo({om})", 1);
  expect_proofs_of_answers(example("select"), "select(naturalsFrom(Zero)) == x", 12);
}

TEST(Prover, ProvesMutations) {
  expect_proofs_of_answers(theories, "others({A, B, A}) == s", 3);
  expect_proofs_of_answers(theories, "both({toss}) == p", 2);
  expect_proofs_of_answers(theories, "left(Pair(A, B)) == x", 2);
  expect_proofs_of_answers(theories, "initial(Cat(Cat(Cat(One(A), om), om), om)) == x", 1);
}

TEST(Prover, ProvesAnswersWithUnboundAndHiddenVariables) {
  expect_proofs_of_answers(theories, "{[A | m]} == {[B | n]}", 1);
  expect_proofs_of_answers(theories, "s == {A | s}", 1);
  expect_proofs_of_answers(theories, "_ ++ [x | _rest] == [A, B]", 2);
}

TEST(Prover, FindsExtraVariables) {
  expect_proofs_of_answers(theories, "final([A, B, C]) == x", 1);
  expect_proofs_of_answers(theories, "holdsA, unwraps", 1);
  expect_proofs_of_answers(theories, "common({[A, B, C]}, {[C, B]}) == x", 2);
  expect_proofs_of_answers(theories, "next(2) == x", 1);
}

TEST(Prover, CopesWithRealSearches) {
  expect_proofs_of_answers(example("queens"), "queens(6) == board", 4);
  expect_proofs_of_answers(example("blocks"), "execPlan(plan, start) == tower", 1);
  expect_proofs_of_answers(theories, "count(5000) == n", 1);
}

TEST(Prover, AssumesWhatFailsAndOnceGive) {
  const Problem problem(theories, "fails(onlyA(toss)), once(toss) == A");
  const auto proof = problem.prove({});
  ASSERT_TRUE(proof);
  EXPECT_EQ(problem.flaw(*proof, {}), std::nullopt);
  EXPECT_EQ(std::ranges::count(proof->inferences, Law::assumption, &proofs::Inference::law), 2);
}

TEST(Prover, FindsNoProofOfWhatIsFalse) {
  EXPECT_FALSE(Problem(example("coin"), "double(coin) == 1").prove({}));
  EXPECT_FALSE(Problem(example("undefined"), "unit({True, False})").prove({}));
  EXPECT_THROW(Problem(theories, "om == A").prove({}, 10'000), Stopped);
}

TEST(Checker, RejectsEveryDamagedStep) {
  const Problem problem(theories, "both({toss, pick({[C, B]})}) == (B, A), next(1) == 2");
  const std::vector<Claim> claims = proofs::claims_of(*problem.program, problem.goal, {});
  const Proof gorc = *problem.prove({});
  for (const Proof& sound : {gorc, to_brc(*problem.program, gorc, problem.context.budget)}) {
    const auto is_accepted = [&](std::size_t place, const auto& damage) {
      Proof proof = sound;
      damage(proof.inferences[place]);
      return !find_flaw(*problem.program, proof, claims, problem.context.budget);
    };
    EXPECT_TRUE(is_accepted(0, [](auto& /*untouched*/) {}));
    for (std::size_t place = 0; place < sound.inferences.size(); ++place) {
      EXPECT_FALSE(is_accepted(place, [](auto& step) { step.conclusion.right = Term::small(99); })) << place;
      EXPECT_FALSE(is_accepted(place, [](auto& step) { step.law = Law::assumption; })) << place;
      EXPECT_FALSE(is_accepted(place, [&](auto& step) { step.premises.push_back(place); })) << place;
      if (sound.inferences[place].premises.empty()) continue;
      EXPECT_FALSE(is_accepted(place, [](auto& step) { step.premises.erase(step.premises.begin()); }))
          << place;
    }
  }
}

bool is_step_of_brc(const std::string& program, Law law, const std::string& from, const std::string& to) {
  const Problem problem(program, "True");
  const Claim claim{problem.partial(from), problem.partial(to)};
  const Proof proof{Proof::Calculus::brc, {{law, claim}}, {0}};
  return !find_flaw(*problem.program, proof, {&claim, 1}, problem.context.budget);
}

TEST(Checker, KeepsTheSideConditions) {
  EXPECT_TRUE(is_step_of_brc(theories, Law::mutation, "{u}", "{u, u}"));
  EXPECT_TRUE(is_step_of_brc(theories, Law::mutation, "{A, A}", "{A}"));
  EXPECT_FALSE(is_step_of_brc(theories, Law::mutation, "{u, u}", "{u}")) << "not safe";
  EXPECT_TRUE(is_step_of_brc(example("coin"), Law::reduction, "double(1)", "plus(1, 1)"));
  EXPECT_FALSE(is_step_of_brc(example("coin"), Law::reduction, "double(coin)", "plus(coin, coin)"))
      << "run-time choice";
  EXPECT_FALSE(is_step_of_brc(theories, Law::reduction, "holdsA", "True")) << "no proof of the condition";
  EXPECT_FALSE(is_step_of_brc(theories, Law::primitive, "{[A, B]} == {[B, A]}", "False"));
}

TEST(Checker, JoinsOnlyAtTotalTermsAndOnlyTheGoal) {
  const Problem problem(theories, "om == om");
  const Claim claim = proofs::claims_of(*problem.program, problem.goal, {}).front();
  const Proof proof{
      Proof::Calculus::gorc, {{Law::undefined, {claim.left, bottom}}, {Law::join, claim, {0, 0}}}, {1}};
  EXPECT_EQ(problem.flaw(proof, {}), "om == om does not follow by J");
  const Problem other(theories, "A == A");
  EXPECT_EQ(Problem(theories, "B == B").flaw(*other.prove({}), {}), "it proves something else");
}

std::vector<std::string> denotation(const std::string& program, const std::string& expression,
                                    std::uint32_t depth) {
  const Problem problem(program, expression + " == _");
  std::vector<std::string> texts;
  for (const Term value : proofs::denote(*problem.program, problem.goal.statements[0].left, depth,
                                         default_strategy(), problem.context.budget)
                              .greatest)
    texts.push_back(proofs::print_partial(*problem.program, value, problem.goal.variables));
  return texts;
}

TEST(Denotation, GrowsWithTheDepth) {
  EXPECT_THAT(denotation(theories, "from(1)", 0), ElementsAre("⊥"));
  EXPECT_THAT(denotation(theories, "from(1)", 3), ElementsAre("[1, 2, 3 | ⊥]"));
  EXPECT_THAT(denotation(theories, "count(3)", 3), ElementsAre("⊥"));
  EXPECT_THAT(denotation(theories, "count(3)", 4), ElementsAre("3"));
  EXPECT_EQ(denotation(example("odds"), "oddNumbers", 200),
            denotation(example("odds"), "oddNumbersByRank", 200));
}

TEST(Denotation, ListsOnlyTheGreatestValues) {
  EXPECT_THAT(denotation(example("coin"), "double(coin)", 5), ElementsAre("0", "2"));
  EXPECT_THAT(denotation(theories, "fork(toss)", 5), UnorderedElementsAre("(A, ⊥)", "(⊥, B)"));
  EXPECT_THAT(denotation(theories, "(om, 1 / 0, stuck, x)", 5), ElementsAre("(⊥, ⊥, 7, x)"));
  EXPECT_THAT(denotation(theories, "{[toss, toss]}", 5), ElementsAre("{[A, A]}", "{[A, B]}", "{[B, B]}"));
  EXPECT_THAT(denotation(theories, "others({om})", 5), UnorderedElementsAre("{}", "{⊥}"));
  EXPECT_THAT(denotation(theories, "final([A, B])", 5), ElementsAre("B"));
}

}  // namespace
}  // namespace retort::test
