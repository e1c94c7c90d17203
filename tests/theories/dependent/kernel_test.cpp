// The kernel's rules one by one, attempts to prove something false, and its limits.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/text.hpp"
#include "tests/theories/dependent/support.hpp"

namespace retort::dependent {
namespace {

using testing::HasSubstr;

std::string verdict(const std::string& text, const Limits& limits = {.seconds = 60}) {
  Budget budget(limits);
  return Desk(budget).verdict(text);
}

std::string syntax_error(const std::string& text) {
  try {
    return verdict(text);
  } catch (const Error& error) {
    const Diagnostic& first = error.diagnostics().front();
    return std::to_string(first.line) + ":" + std::to_string(first.column) + ": " + first.message;
  }
}

const std::string add =
    "def add : U (Pi m : Nat. Pi n : Nat. F Nat) = {fun m : Nat. fun n : Nat. rec_nat[k. F Nat](m, return n,"
    " fun k : Nat. fun r : U (F Nat). let s : Nat := force r in return (succ s))}\n";

/// Two types that are subtypes of each other, but only by a coercion.
const std::string two_orders =
    "type AB = U (forall a : Nat. forall b : Nat. F (Sigma x : Eq Nat a a. Eq Nat b b))\n"
    "type BA = U (forall b : Nat. forall a : Nat. F (Sigma x : Eq Nat a a. Eq Nat b b))\n";

TEST(Kernel, NumeralsAreNotChains) {
  EXPECT_EQ(verdict(add + "eval force add 2 1000000000"), "return 1000000002; ok");
  EXPECT_EQ(verdict("eval return (succ 18446744073709551615)"), "return 18446744073709551616; ok");
  EXPECT_EQ(verdict("eval rec_nat[k. F Nat](100000000000000000000, return 0, fun k : Nat. fun r : U (F Nat). "
                    "return k)"),
            "return 99999999999999999999; ok");
  EXPECT_EQ(verdict(add + "assume n : Nat\neval force add 50000 n"), "return (succ^50000 n); ok");
  EXPECT_THAT(verdict("def no : Eq Nat 18446744073709551617 1 = refl"), HasSubstr("rule EqI fails"));
  EXPECT_EQ(verdict("def decimal : Eq Nat 010 10 = refl"), "ok");
}

TEST(Kernel, DefinitionsUnfoldAndAssumptionsDoNot) {
  EXPECT_EQ(verdict("def a : Nat = 1\ndef e : Eq Nat (succ a) 2 = refl"), "ok");
  EXPECT_EQ(verdict("assume a : Nat\ndef e : Eq Nat a 1 = refl"), "2:22: rule EqI fails: a and 1 differ");
  EXPECT_EQ(verdict("type N = Nat\ndef a : N = 1\neval return <a, a>"), "return <1, 1>; ok");
}

TEST(Kernel, SubstitutionCapturesNothing) {
  EXPECT_EQ(verdict("assume y : Nat\neval (fun x : Nat. fun y : Nat. return <x, y>) y"),
            "fun y1 : Nat. return <y, y1>; ok");
  EXPECT_EQ(
      verdict("def e : Eq (U (Pi x : Nat. F Nat)) {fun x : Nat. return x} {fun y : Nat. return y} = refl"),
      "ok");
}

TEST(Kernel, LetHidesItsVariableAndDletKeepsIt) {
  const std::string t = "assume t : U (F Nat)\n";
  EXPECT_THAT(verdict(t + "eval let x : Nat := force t in return (refl : Eq Nat x x)"),
              HasSubstr("use dlet"));
  EXPECT_EQ(
      verdict(
          t +
          "def d : U (let y : Nat := force t in F (Eq Nat y y)) = {dlet x : Nat := force t in return refl}"),
      "ok");
  EXPECT_THAT(
      verdict(t + "def d : U (let y : Nat := force t in F (Eq Nat y 0)) = {dlet x : Nat := return 0 in"
                  " return (refl : Eq Nat x x)}"),
      HasSubstr("are different types"));
  EXPECT_EQ(verdict("def d : U (let y : Nat := return 2 in F (Eq Nat y 2)) = {dlet x : Nat := return 2 in"
                    " return (refl : Eq Nat x x)}"),
            "ok");
  EXPECT_THAT(verdict("def d : U (F (Eq Nat 2 2)) = {let x : Nat := return 2 in return (refl : Eq Nat x x)}"),
              HasSubstr("differ"));
}

TEST(Kernel, ApplicationDoesNotInstantiate) {
  const std::string f = "assume f : U (forall n : Nat. Pi e : Eq Nat n n. F Nat)\n";
  EXPECT_THAT(verdict(f + "eval force f (refl : Eq Nat 1 1)"), HasSubstr("application does not instantiate"));
  EXPECT_EQ(verdict(f + "eval (force f : Pi e : Eq Nat 1 1. F Nat) refl"), "force f @1 refl; ok");
}

TEST(Kernel, CoercionsReachUnderEveryFormer) {
  EXPECT_EQ(verdict(two_orders + "assume f : AB\neval return (f : BA)"),
            "return {fun b : Nat. fun a : Nat. force f @a @b}; ok");
  EXPECT_EQ(verdict(two_orders +
                    "assume f : AB\ndef p : Sigma g : AB. Nat = <f, 7>\n"
                    "eval rec_sigma[q. F Nat]((p : Sigma g : BA. Nat), fun g : BA. fun n : Nat. return n)"),
            "return 7; ok");
  EXPECT_EQ(verdict(two_orders + "assume f : AB\ndef e : Eq AB f f = refl\neval return (e : Eq BA f f)"),
            "return refl; ok");
  EXPECT_EQ(verdict("def twice : U (Pi m : Nat. forall n : Nat. F (Sigma k : Nat. Eq Nat k n)) ="
                    " {fun m : Nat. fun n : Nat. return <n, refl>}\n"
                    "eval (force twice : Pi m : Nat. F (Sigma k : Nat. Eq Nat k (succ m))) 4"),
            "return <5, refl>; ok");
}

TEST(Kernel, AnUnknownIsSolvedUnderTheCoercionThatForcesIt) {
  const auto with = [](const std::string& declarations, const std::string& sides) {
    return verdict(two_orders + declarations + "\nsubtype forall t : AB. F (Eq BA t t) <= F (Eq BA " + sides +
                   ")");
  };
  EXPECT_EQ(with("assume g : AB", "g g"), "ok");
  EXPECT_EQ(with("def g : AB = {fun a : Nat. fun b : Nat. return <refl, refl>}", "g g"), "ok");
  EXPECT_THAT(with("assume g : AB\nassume h : AB", "g h"), HasSubstr("h and g differ"));
  EXPECT_EQ(verdict(two_orders + "type P = Sigma f : AB. Nat\ntype Q = Sigma f : BA. Nat\nassume p : P\n"
                                 "subtype forall t : P. F (Eq Q t t) <= F (Eq Q p p)"),
            "ok");
  EXPECT_THAT(
      verdict(two_orders + "subtype forall t : AB. Pi g : AB. F (Eq BA t t) <= Pi g : AB. F (Eq BA g g)"),
      HasSubstr("not in its scope"));
}

TEST(Kernel, AnUnknownIsSolvedInsideTheFirstPartOfAnEliminator) {
  EXPECT_EQ(verdict("assume h : U (Pi a : Nat. Pi b : Nat. F Nat)\n"
                    "subtype forall n : Nat. let x : Nat := force h n 1 in F Nat <="
                    " let x : Nat := force h 2 1 in F Nat"),
            "ok");
}

TEST(Kernel, EquivalentTypesNeedNoCoercion) {
  // Reduction drops the only occurrence of n, so unification cannot find it.
  const auto type = [](const std::string& other_side) {
    return "U (forall n : Nat. F (Eq (U (F Nat)) {rec_eq[x p. F Nat]((refl : Eq Nat n n), return 0)} " +
           other_side + "))";
  };
  const std::string f = "assume f : " + type("{return 0}") + "\n";
  EXPECT_EQ(verdict(f + "eval return (f : " + type("{force {return 0}}") + ")"), "return f; ok");
  EXPECT_EQ(verdict(f + "def g : " + type("{force {return 0}}") + " = {force f}"), "ok");
  EXPECT_THAT(verdict(f + "def g : " + type("{force {return 1}}") + " = f"), HasSubstr("differ"));
}

const std::string reflexivity = "assume lemma : U (forall n : Nat. F (Eq Nat n n))\n";

TEST(Kernel, AFunThatIntroducesNoForallSubsumes) {
  const auto defining = [](const std::string& type, const std::string& body) {
    return verdict(reflexivity + "def c : U (" + type + ") = {" + body + "}\neval force c");
  };
  const std::string type = "forall n : Nat. Pi x : Nat. F (Eq Nat n n)";
  for (const char* body :
       {"fun x : Nat. force lemma", "force {fun x : Nat. force lemma}",
        "let y : Nat := return 0 in fun x : Nat. force lemma", "fun n : Nat. fun x : Nat. force lemma"})
    EXPECT_EQ(defining(type, body), "fun n : Nat. fun x : Nat. force lemma @n; ok") << body;
  EXPECT_EQ(defining("forall a : Nat. forall n : Nat. Pi e : Eq Nat a a. F (Eq Nat n n)",
                     "fun a : Nat. fun e : Eq Nat a a. force lemma"),
            "fun a : Nat. fun n : Nat. fun e : Eq Nat a a. force lemma @n; ok");
  EXPECT_THAT(defining("forall n : Nat. Pi x : Nat. F (Eq Nat n x)", "fun x : Nat. force lemma"),
              HasSubstr("rule <= fails"));
  EXPECT_THAT(defining(type, "fun x : Nat. force lemma @x"), HasSubstr("rule <= fails"));
}

TEST(KernelSafety, PointsAtTheOccurrence) {
  EXPECT_EQ(verdict(add + "assume f : U (forall n : Nat. F (Sigma e : Eq Nat n n.\n"
                          "  Eq (U (F Nat)) {force add n 0} {return 0}))"),
            "3:29: rule forall fails: this occurrence of n is unsafe, as it stands in a computation that may"
            " still reduce; use Pi");
}

TEST(KernelSafety, FollowsTheRules) {
  const auto with = [](const std::string& computation) {
    return verdict(
        "assume g : U (Pi a : Nat. Pi b : Nat. F Nat)\ndef h : U (Pi a : Nat. Pi b : Nat. F Nat) = g\n"
        "subtype forall n : Nat. F (Eq (U (F Nat)) {" +
        computation + "} {return 0}) <= F Nat");
  };
  for (const char* safe :
       {"force g n 0", "force h n 0", "force {return n}", "(force g n : Pi b : Nat. F Nat) 0",
        "rec_eq[x p. F Nat]((refl : Eq Nat 0 0), return n)", "rec_sigma[p. F Nat](<n, 0>, force g)",
        "let a : Nat := force g 0 0 in return n"})
    EXPECT_THAT(with(safe), HasSubstr("are different types")) << safe;
  for (const char* unsafe : {"(fun a : Nat. return a) n", "let a : Nat := return n in return a",
                             "rec_sigma[p. F Nat](<n, 0>, fun a : Nat. force g a)",
                             "rec_nat[k. F Nat](0, return n, fun k : Nat. fun r : U (F Nat). force r)"})
    EXPECT_THAT(with(unsafe), HasSubstr("is unsafe")) << unsafe;
}

TEST(KernelProvesNothingFalse, ByGeneralising) {
  EXPECT_THAT(
      verdict("assume z : U (F (Eq Nat 0 0))\ndef all : U (forall n : Nat. F (Eq Nat n 0)) = {force z}"),
      HasSubstr("n and 0 differ"));
  EXPECT_THAT(verdict("def f : U (Pi e : Eq Nat 0 0. F (Eq Nat 0 1)) = {fun e : Eq Nat 0 1. return e}"),
              HasSubstr("rule PiI fails: e is given another type"));
}

TEST(KernelProvesNothingFalse, ByLettingAnUnknownEscape) {
  EXPECT_THAT(verdict("subtype forall n : Nat. Pi m : Nat. F (Eq Nat n m) <= Pi m : Nat. F (Eq Nat m m)"),
              HasSubstr("?n would have to be m, which is not in its scope"));
  EXPECT_THAT(
      verdict(
          "subtype forall n : Nat. F (Eq (U (Pi k : Nat. F Nat)) {fun k : Nat. return n} {fun k : Nat."
          " return n}) <= F (Eq (U (Pi k : Nat. F Nat)) {fun k : Nat. return k} {fun k : Nat. return k})"),
      HasSubstr("not in its scope"));
  EXPECT_THAT(verdict("subtype forall n : Nat. F (Eq Nat n n) <= F (Eq Nat 3 4)"),
              HasSubstr("?n would have to be both 3 and 4"));
}

TEST(KernelProvesNothingFalse, ByLeavingAnUnknownOfAnEmptyTypeUnsolved) {
  // The only occurrence of e is in an annotation, so nothing will ever determine it.
  const std::string vanishing =
      "forall e : Eq Nat 0 1. F (Sigma b : Eq (U (F Nat)) {return 0}"
      " {rec_eq[x p. F Nat]((refl : Eq (Eq Nat 0 1) e e), return 0)}. Eq Nat 0 1)";
  const std::string bare = "F (Sigma b : Eq (U (F Nat)) {return 0} {return 0}. Eq Nat 0 1)";
  const std::string lemma = "def f : U (" + vanishing + ") = {fun e : Eq Nat 0 1. return <refl, e>}\n";
  EXPECT_EQ(verdict(lemma), "ok");
  EXPECT_THAT(verdict(lemma + "def absurd : U (" + bare + ") = {force f}"),
              HasSubstr("nothing determines ?e"));
  EXPECT_THAT(verdict("subtype " + vanishing + " <= " + bare), HasSubstr("nothing determines ?e"));
}

TEST(Kernel, AnUnsolvedUnknownIsAllowedWhereTheResultDoesWithoutIt) {
  const std::string type =
      "forall n : Nat. F (Sigma k : Nat. Eq (U (F Nat)) {return 0} {rec_eq[x p. F Nat]((refl : Eq Nat n n), "
      "return 0)})";
  const std::string bare = "F (Sigma k : Nat. Eq (U (F Nat)) {return 0} {return 0})";
  const auto returning = [&](const std::string& k) {
    return verdict("def f : U (" + type + ") = {fun n : Nat. return <" + k +
                   ", refl>}\neval (force f : " + bare + ")");
  };
  EXPECT_EQ(returning("5"), "return <5, refl>; ok");
  EXPECT_THAT(returning("n"), HasSubstr("nothing determines ?n"));
  EXPECT_EQ(verdict("subtype " + type + " <= " + bare), "ok");
}

TEST(KernelProvesNothingFalse, BySolvingAnUnknownWithAFunctionOfAnotherType) {
  // Once g is given, t is forced. `honest` agrees with t on 0, but t's type says that every number is 0.
  const std::string text =
      "type Zero = U (F (Eq Nat 0 0))\n"
      "type Liar = U (Pi n : Nat. F (Eq Nat n 0))\n"
      "def f : U (Pi g : U (Pi t : Liar. F (Eq Nat 0 0)). forall t : Liar.\n"
      "    Pi e : Eq Zero {force g t} {force g t}. F (Eq Nat 1 0)) =\n"
      "  {fun g : U (Pi t : Liar. F (Eq Nat 0 0)). fun t : Liar. fun e : Eq Zero {force g t} {force g t}. "
      "force t 1}\n"
      "def absurd : U (Pi honest : U (Pi n : Nat. F (Eq Nat n n)). F (Eq Nat 1 0)) =\n"
      "  {fun honest : U (Pi n : Nat. F (Eq Nat n n)).\n"
      "    (force f {fun t : Liar. force t 0} : Pi e : Eq Zero {force honest 0} {force honest 0}. F (Eq Nat "
      "1 0)) refl}";
  EXPECT_THAT(verdict(text), HasSubstr("8:6: rule <=EQ fails: ?t is not solved"));
}

TEST(KernelProvesNothingFalse, BySolvingUnderRecNat) {
  const std::string text = add +
                           "assume m : Nat\n"
                           "assume f : U (Pi g : U (Pi a : Nat. Pi b : Nat. F Nat). forall n : Nat. F (Eq (U "
                           "(F Nat)) {force g m n} {return 0}))\n"
                           "eval (force f add : F (Eq (U (F Nat)) {force add m 1} {return 0}))";
  EXPECT_THAT(verdict(text), HasSubstr("?n is not solved under rec_nat"));
}

TEST(KernelProvesNothingFalse, ByMisusingNames) {
  EXPECT_THAT(verdict("def loop : Eq Nat 0 1 = loop"), HasSubstr("'loop' is not declared"));
  EXPECT_THAT(verdict("type T = U (Pi x : T. F Nat)"), HasSubstr("'T' is not declared"));
  EXPECT_THAT(verdict("def a : Nat = 0\ndef e : Eq Nat a 0 = refl\ndef a : Nat = 1"),
              HasSubstr("declared already"));
  EXPECT_THAT(verdict("type A\neval return A"), HasSubstr("A is a type, not a value"));
  EXPECT_THAT(verdict("type A\neval fun A : Nat. fun x : A. return x"), HasSubstr("is a value, not a type"));
  EXPECT_THAT(verdict("type A\ntype B\nassume a : A\ndef b : B = a"),
              HasSubstr("A and B are different types"));
  EXPECT_THAT(verdict("eval fun number : Nat. return numbr"), HasSubstr("did you mean 'number'?"));
}

TEST(KernelSyntax, SaysWhatWasExpected) {
  EXPECT_EQ(syntax_error("def a : Nat =\n1"),
            "1:14: expected a value, but the declaration ends here; indent a line that continues it");
  EXPECT_THAT(syntax_error("assume f : Pi n : Nat. F Nat"),
              HasSubstr("1:12: expected a value type, found 'Pi'; 'U (...)'"));
  EXPECT_THAT(syntax_error("eval 3"), HasSubstr("'return v'"));
  EXPECT_THAT(syntax_error("eval fun x. return x"), HasSubstr("expected ':' and the name's type"));
  EXPECT_THAT(syntax_error("eval return (1, 2)"), HasSubstr("a pair is written <v, w>"));
  EXPECT_THAT(syntax_error("  type A"), HasSubstr("column 1"));
  EXPECT_THAT(syntax_error("type `A"), HasSubstr("not closed"));
  EXPECT_THAT(syntax_error("eval return 1 )"), HasSubstr("expected the end of the declaration"));
  EXPECT_EQ(syntax_error("-- nothing"), "ok");
}

TEST(KernelSyntax, QuotedNamesHoldAnyText) {
  EXPECT_EQ(verdict("assume `on(a, ``b)` : Nat\nassume `fun` : Nat\nassume 東京 : Nat\n"
                    "eval return <`on(a, ``b)`, <`fun`, `東京`>>"),
            "return <`on(a, ``b)`, <`fun`, 東京>>; ok");
}

TEST(KernelLimits, DeepTextIsRefused) {
  for (const std::string& text :
       {"eval return " + test::repeated(100'000, "("),
        "eval return " + test::repeated(100'000, "succ ") + "0",
        "eval force f" + test::repeated(100'000, " 0"), "subtype " + test::repeated(100'000, "F U "),
        "eval " + test::repeated(100'000, "fun x : Nat. ") + "return x"})
    EXPECT_THAT(syntax_error(text), HasSubstr("nest more than 4,000 deep"));
  EXPECT_EQ(verdict("eval " + test::repeated(1900, "let x : Nat := return 1 in ") + "return x"),
            "return 1; ok");
}

TEST(KernelLimits, ManyDeclarationsAreNotDeep) {
  std::string text = "def t0 : U (F Nat) = {return 0}\n";
  for (int i = 1; i <= 20'000; ++i)
    text += "def t" + std::to_string(i) + " : U (F Nat) = {force t" + std::to_string(i - 1) + "}\n";
  EXPECT_EQ(verdict(text + "eval force t20000"), "return 0; ok");
}

/// Two towers of names, A0 to A60 and B0 to B60. In `level`, {0} is the new name and {1} the one below it.
std::string towers(const std::string& level) {
  std::string text;
  for (int i = 1; i <= 60; ++i)
    for (const char tower : {'A', 'B'})
      text += fmt::format(fmt::runtime(level + "\n"), fmt::format("{}{}", tower, i),
                          fmt::format("{}{}", tower, i - 1));
  return text;
}

TEST(KernelLimits, TwoTypeNamesAreComparedOnce) {
  for (const char* level : {"type {0} = Sigma _ : {1}. {1}", "type {0} = U (Pi _ : {1}. F {1})"}) {
    const std::string rest = towers(level) + "subtype A60 <= B60\nassume a : A60\ndef b : B60 = a";
    EXPECT_EQ(verdict("type A0 = Nat\ntype B0 = Nat\n" + rest), "ok") << level;
    EXPECT_EQ(verdict(two_orders + "type A0 = AB\ntype B0 = BA\n" + rest), "ok") << level;
    EXPECT_THAT(verdict("type A0 = Nat\ntype B0\n" + rest), HasSubstr("are different types")) << level;
  }
}

TEST(Kernel, ACoercionThatIsUsedAgainTakesItsOwnArgument) {
  EXPECT_EQ(
      verdict(two_orders + "assume f : AB\nassume g : AB\ndef p : Sigma _ : AB. AB = <f, g>\n"
                           "eval return (p : Sigma _ : BA. BA)"),
      "return <{fun b : Nat. fun a : Nat. force f @a @b}, {fun b : Nat. fun a : Nat. force g @a @b}>; ok");
}

TEST(KernelLimits, TwoDefinitionsAreComparedOnce) {
  const auto from = [](const std::string& bottom) {
    return verdict(
        "type T = U (F Nat)\nassume f : U (Pi a : T. Pi b : T. F Nat)\n"
        "def A0 : T = {return 0}\ndef B0 : T = " +
        bottom + "\n" + towers("def {0} : T = {{force f {1} {1}}}") + "def e : Eq T A60 B60 = refl");
  };
  EXPECT_EQ(from("{return 0}"), "ok");
  EXPECT_THAT(from("{return 1}"), HasSubstr("0 and 1 differ"));
}

TEST(KernelLimits, NestedFunsThatSubsumeAreNotTriedOverAndOver) {
  const auto around = [](const std::string& innermost) {
    return verdict(reflexivity + "type T = U (forall n : Nat. Pi x : Nat. F (Eq Nat n n))\nassume t : T\n" +
                   "def c : T = " + test::repeated(60, "{fun x : Nat. let y : T := return ") + innermost +
                   test::repeated(60, " in force lemma}"));
  };
  EXPECT_EQ(around("t"), "ok");
  EXPECT_THAT(around("0"), HasSubstr("Nat and T are different types"));
}

TEST(KernelLimits, ReductionMeetsALimit) {
  EXPECT_THROW(
      verdict("assume f : U (Pi t : U (F Nat). F Nat)\n"
              "eval rec_nat[k. F Nat](1000000000, return 0, fun k : Nat. fun r : U (F Nat). force f r)"),
      TooDeep);
  const std::string endless =
      "eval rec_nat[k. F Nat](1000000000000, return 0, fun k : Nat. fun r : U (F Nat). force r)";
  EXPECT_THROW(verdict(endless, {.steps = 1000}), Stopped);
  EXPECT_THROW(verdict(endless, {.seconds = 0.05}), Stopped);
}

}  // namespace
}  // namespace retort::dependent
