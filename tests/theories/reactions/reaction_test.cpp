#include "theories/reactions/reaction.hpp"

#include <gtest/gtest.h>

#include "engine/language/program/printer.hpp"
#include "theories/compile.hpp"

namespace retort {
namespace {

/// The members of the reaction that a rule of `f` is, leaving out the empty ones.
std::string reaction_in(const std::string& rule) {
  Context context;
  const auto program =
      compile(context.sources.add("rules", "data T = A | P(Int) | Q(Int, Int)\n" + rule), context);
  const auto reactions = reactions_of(*program, *program->find("f"));
  if (!reactions) return "none";
  const Reaction& r = reactions->front();
  std::string text;
  for (const auto& [name, terms] : {std::pair{"labels", r.labels},
                                    {"taken", r.taken},
                                    {"kept", r.kept},
                                    {"present", r.present},
                                    {"if", r.conditions},
                                    {"absent", r.absent},
                                    {"erased", r.erased},
                                    {"ensured", r.ensured},
                                    {"products", r.products},
                                    {"outputs", r.outputs}}) {
    if (!terms.empty()) text += std::string(text.empty() ? "" : "; ") + name;
    for (const Term term : terms) text += ' ' + print(*program, term, r.variables);
  }
  return text;
}

TEST(Reactions, FoldEquationsBackIntoPatterns) {
  EXPECT_EQ(reaction_in("f(x, {[P(y), Q(z, w) | r]}) -> {[A | r]} <== x == y, z == y and w == 3"),
            "labels x; taken P(x) Q(x, 3); products A");
  EXPECT_EQ(reaction_in("f({[t | r]}) -> {[P(b) | r]} <== t == Q(a, b), a != 0 and b / a == 2"),
            "taken Q(a, b); if a != 0 b / a == 2; products P(b)");
  EXPECT_EQ(reaction_in("f({[x | r]}) -> r <== x == 1, x == 2"), "taken 1; if 1 == 2");
}

TEST(Reactions, KeepWhatIsGivenBack) {
  EXPECT_EQ(reaction_in("f({[x, y | r]}) -> ({[y, x + 1 | r]}, x) <== x < y"),
            "taken x; kept y; if x < y; products x + 1; outputs x");
  EXPECT_EQ(reaction_in("f({[A, A | r]}) -> {[A | r]}"), "taken A; kept A");
}

TEST(Reactions, ReadTheShapesOfASet) {
  EXPECT_EQ(
      reaction_in("f(r) -> {[P(y) | erase(P(y), erase(A, r))]} <== r == {[Q(x, y) | _]}, absent(P(x), r)"),
      "present Q(x, y); absent P(x); erased A; ensured P(y)");
}

TEST(Reactions, AbsenceMustBeFromTheWholeMultiset) {
  EXPECT_EQ(reaction_in("f({[P(x) | r]}) -> r <== absent(A, r)"), "taken P(x); absent A");
  EXPECT_EQ(reaction_in("f({[P(x) | r]}) -> r <== absent(P(1), {[P(x) | r]})"), "taken P(x); absent P(1)");
  EXPECT_EQ(reaction_in("f({[P(x) | r]}) -> r <== absent(P(1), r)"), "none");
}

TEST(Reactions, OtherShapesAreNone) {
  EXPECT_EQ(reaction_in("f({[x]}) -> {[x]}"), "none");
  EXPECT_EQ(reaction_in("f({[x | r]}) -> f(r)"), "none");
  EXPECT_EQ(reaction_in("f({[x | r]}) -> r <== r == {[]}"), "none");
  EXPECT_EQ(reaction_in("f({[x | r]}) -> (r, elements(r))"), "none");
  EXPECT_EQ(reaction_in("f({[x | r]}) -> {[y | r]} <== y > x"), "none");
  EXPECT_EQ(reaction_in("f(r) -> r <== r == {[A | s]}, s == {[A | _]}"), "none");
}

}  // namespace
}  // namespace retort
