// General mutation.

#include "tests/engine/narrowing/solver.hpp"

namespace retort::test {
namespace {

constexpr const char* axioms = R"(
data L = A | B | C
data Box = Box(L)
equation Box(A) ~ Box(B)
data Pair(a) = Pair(a, a)
equation Pair(x, y) ~ Pair(y, x)
data Word = One(L) | Cat(Word, Word)
equation Cat(Cat(x, y), z) ~ Cat(x, Cat(y, z))
data Sum = Atom(Int) | Sum(Sum, Sum)
equation Sum(x, y) ~ Sum(y, x)
equation Sum(Sum(x, y), z) ~ Sum(x, Sum(y, z))
data Loop = Base | Wrap(Loop)
equation Wrap(Base) ~ Base
data Twin = Two(L, L) | Just(L)
equation Two(x, x) ~ Just(x)
data Ring = Ring(L, L, L)
equation Ring(x, y, z) ~ Ring(y, z, x)
data Grow = Seed | F(Grow) | G(Grow)
equation F(x) ~ F(G(x))
either(Pair(x, y)) -> x
halves(Cat(x, y)) -> (x, y)
word([x]) -> One(x)
word([x, y | r]) -> Cat(One(x), word([y | r]))
single(Just(x)) -> x
deep(Wrap(Wrap(x))) -> True
inner(F(G(G(x)))) -> x
isB(Box(B)) -> True
om -> om
toss -> A
toss -> C
)";

TEST(Axioms, Ground) {
  Solver solve{axioms};
  EXPECT_THAT(solve("Box(A) == Box(x)"), UnorderedElementsAre("A", "B"));
  EXPECT_THAT(solve("Box(A) == Box(C)"), IsEmpty());
  EXPECT_THAT(solve("Box(x) == Box(y)"), UnorderedElementsAre("_1; _1", "A; A", "A; B", "B; A", "B; B"));
  EXPECT_THAT(solve("isB(Box(x))"), UnorderedElementsAre("A", "B"));
  EXPECT_THAT(solve("isB(Box(toss))"), SizeIs(1));
  EXPECT_THAT(solve("{Box(A), Box(B)} == s"), ElementsAre("{Box(A)}"));
}

TEST(Axioms, Permutative) {
  Solver solve{axioms};
  EXPECT_THAT(solve("either(Pair(A, B)) == x"), UnorderedElementsAre("A", "B"));
  EXPECT_THAT(solve("either(Pair(om, B)) == x", 1), ElementsAre("B"));
  EXPECT_THAT(solve("Pair(x, A) == Pair(y, B)"), ElementsAre("B; A"));
  EXPECT_THAT(solve("Pair(Pair(A, B), Pair(C, x)) == Pair(Pair(B, C), Pair(B, y))"), ElementsAre("B; A"));
  EXPECT_THAT(solve("Ring(A, B, C) == Ring(x, y, A)"), ElementsAre("B; C"));
  EXPECT_THAT(solve("Ring(A, B, C) == Ring(A, C, B)"), IsEmpty());
}

TEST(Axioms, Associative) {
  Solver solve{axioms};
  EXPECT_THAT(solve("halves(word([A, B, C, A])) == p"), SizeIs(3));
  EXPECT_THAT(solve("halves(word(replicate(30, A))) == p"), SizeIs(29));
  EXPECT_THAT(solve("Cat(x, Cat(One(B), y)) == word([A, B, C, B, A])"), SizeIs(2));
  EXPECT_THAT(solve("x == Cat(x, y)"), IsEmpty());
  EXPECT_THAT(solve("halves(One(A)) == p"), IsEmpty());
  EXPECT_THAT(solve("(Cat(word(replicate(200, A)), One(A)) == word(replicate(201, A))) == r"),
              ElementsAre("True"));
  EXPECT_THAT(solve("Sum(x, y) == Sum(Atom(1), Sum(Atom(2), Atom(3)))"), SizeIs(6));
}

TEST(Axioms, AnUnboundOperandMayLieAcrossTheMiddle) {
  Solver solve{axioms};
  EXPECT_THAT(solve("halves(Cat(x, One(A))) == p"), SizeIs(2));
  EXPECT_THAT(solve("Cat(x, One(A)) == Cat(One(B), y)"), SizeIs(2));
  EXPECT_THAT(solve("Cat(x, One(A)) == Cat(y, One(B))"), IsEmpty());
  EXPECT_THAT(solve("Sum(x, Atom(1)) == Sum(y, Atom(2))"), SizeIs(2));
  EXPECT_THAT(solve("Cat(Cat(x, word([A, B])), One(C)) == Cat(Cat(y, Cat(z, One(B))), z)", 1),
              ElementsAre(testing::Ne("limit")));
}

TEST(Axioms, ARepeatedVariableIsAStrictCondition) {
  Solver solve{axioms};
  EXPECT_THAT(solve("single(Two(A, toss)) == x"), ElementsAre("A"));
  EXPECT_THAT(solve("single(Two(x, B)) == y"), ElementsAre("B; B"));
  EXPECT_THAT(solve("single(Two(A, B)) == x"), IsEmpty());
}

TEST(Axioms, EndlessClasses) {
  Solver solve{axioms};
  EXPECT_THAT(solve("x == Wrap(x)", 1), ElementsAre("Base"));
  EXPECT_THAT(solve("deep(Base)"), SizeIs(1));
  EXPECT_THAT(solve("inner(F(Seed)) == x", 2), ElementsAre("Seed", "G(Seed)"));
  EXPECT_THAT(solve("F(Seed) == F(G(G(G(Seed))))"), SizeIs(1));
}

}  // namespace
}  // namespace retort::test
