#include "theories/reactions/store/matcher.hpp"

#include <set>

#include <gmock/gmock.h>

#include "engine/language/elaboration/elaborate.hpp"
#include "engine/language/program/canonical.hpp"
#include "engine/language/program/printer.hpp"
#include "engine/language/syntax/parser.hpp"
#include "engine/language/terms/walk.hpp"
#include "theories/compile.hpp"
#include "theories/multiset/strategies.hpp"
#include "theories/reactions/expressions.hpp"

namespace retort {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

/// A researcher's own: from the last position to the first.
struct Backwards final : MutationStrategy {
  std::optional<std::size_t> next(Elements& elements, std::size_t& cursor) const override {
    if (cursor >= elements.size()) return std::nullopt;
    return elements.size() - ++cursor;
  }
};

/// The rule of a function `f`, and a store for it.
class Fixture {
 public:
  Fixture(const std::string& rule, const std::string& multiset, const MutationStrategy& strategy)
      : program_(
            compile(context_.sources.add(
                        "rule", "data T = A(Int) | B(Int, Int) | C | M(Mset(Int)) | S(Set(Int))\n" + rule),
                    context_)),
        reaction_(reactions_of(*program_, *program_->find("f")).value().front()),
        matching(*program_, store, strategy, context_.budget),
        matcher(matching, reaction_) {
    const Term all =
        elaborate_expression(*program_,
                             syntax::parse_expression(Excerpt(context_.sources.add("store", multiset))))
            .term;
    for (const Term element : unchain(builtin::cons, all).items) store.add(canonical(*program_, element));
    matcher.start();
  }

  /// The first product of each remaining match.
  std::multiset<std::string> products() {
    std::multiset<std::string> found;
    for (ReactionEffect effect; matcher.next();)
      if (matcher.evaluate(effect)) found.insert(print(*program_, effect.products.front().element));
    return found;
  }

 private:
  Context context_{{.seconds = 60}};
  std::unique_ptr<Program> program_;
  Reaction reaction_;

 public:
  CountedStore store;
  MatchContext matching;
  ReactionMatcher matcher;
};

/// The different products, which every strategy must agree on.
std::set<std::string> products_of(const std::string& rule, const std::string& multiset) {
  StrategyRegistry registry;
  registry.add("backwards", std::make_shared<Backwards>());
  std::optional<std::set<std::string>> agreed;
  for (const std::string& name : registry.names()) {
    const std::multiset<std::string> found = Fixture(rule, multiset, registry.find(name)).products();
    const std::set<std::string> different(found.begin(), found.end());
    EXPECT_EQ(different, agreed.value_or(different)) << name;
    agreed = different;
  }
  return *agreed;
}

TEST(ReactionMatcher, NeverFillsTwoPatternsWithOneElement) {
  const std::string rule = "f({[A(x), A(y) | m]}) -> {[B(x, y) | m]}";
  EXPECT_THAT(products_of(rule, "[A(1), C]"), IsEmpty());
  EXPECT_THAT(products_of(rule, "[A(1), A(2), A(1)]"), ElementsAre("B(1, 1)", "B(1, 2)", "B(2, 1)"));
}

TEST(ReactionMatcher, JoinsOnSharedVariablesAndEquations) {
  EXPECT_THAT(products_of("f({[B(u, v), B(w, x), A(y) | m]}) -> {[B(u, x) | m]} <== v == w, y == x + 1",
                          "[B(1, 2), B(2, 3), B(2, 7), B(3, 9), A(4), A(10)]"),
              ElementsAre("B(1, 3)", "B(2, 9)"));
}

TEST(ReactionMatcher, TestsAConditionThatMayFailOnlyInItsTurn) {
  EXPECT_THAT(products_of("f({[A(x), B(y, z) | m]}) -> {[A(z) | m]} <== x == y, z > 0, 6 / x == 3",
                          "[A(0), A(2), B(0, 0), B(2, 5)]"),
              ElementsAre("A(5)"));
}

TEST(ReactionMatcher, ChecksWhatIsAbsentAndPresent) {
  EXPECT_THAT(products_of("f({[A(x) | m]}) -> {[B(x, y) | m]} <== m == {[B(y, y) | _]}, absent(B(x, y), m)",
                          "[A(1), A(2), B(5, 5), B(1, 5)]"),
              ElementsAre("B(2, 5)"));
}

TEST(ReactionMatcher, MatchesModuloAxiomsInsideAnElement) {
  EXPECT_THAT(products_of("f({[M({[x, y | _]}) | m]}) -> {[B(x, y) | m]}", "[M({[2, 1, 2]}), M({[7]})]"),
              ElementsAre("B(1, 2)", "B(2, 1)", "B(2, 2)"));
  EXPECT_THAT(products_of("f({[S({1 | s}) | m]}) -> {[S(s) | m]}", "[S({2, 1}), S({3})]"),
              ElementsAre("S({1, 2})", "S({2})"));
}

TEST(ReactionMatcher, FindsAnOverlapAmongThousandsOfRules) {
  const auto has_choice = [](const std::string& last_rule) {
    std::string rules;
    for (int i = 0; i < 3000; ++i) rules += "f((" + std::to_string(i) + ", 0), [x]) -> x\n";
    Context context;
    const auto program = compile(context.sources.add("rules", rules + last_rule), context);
    return may_have_several_values(*program, (*program)[*program->find("f")].rules.front().head);
  };
  EXPECT_FALSE(has_choice("f((7, 0), []) -> 0"));
  EXPECT_TRUE(has_choice("f((7, 0), [1 | r]) -> 0"));
  EXPECT_TRUE(has_choice("f((y, 0), [1]) -> 0"));
}

TEST(ReactionMatcher, BindsLabelsBeforehand) {
  Fixture fixture("f(x, {[B(y, z) | m]}) -> {[A(z) | m]} <== x == y", "[B(1, 5), B(2, 6), B(3, 7)]",
                  default_strategy());
  fixture.matcher.start_with_labels(std::array{Term::small(2)});
  EXPECT_THAT(fixture.products(), ElementsAre("A(6)"));
  EXPECT_EQ(fixture.matching.counters.mutations, 1U);
}

TEST(ReactionMatcher, EachStrategyDoesItsOwnWork) {
  const StrategyRegistry registry;
  std::vector<std::uint64_t> mutations;
  for (const std::string& name : registry.names()) {
    Fixture fixture("f({[A(x) | m]}) -> {[C | m]}", "[C, C, C, A(1), A(1)]", registry.find(name));
    fixture.products();
    mutations.push_back(fixture.matching.counters.mutations);
  }
  EXPECT_THAT(mutations, ElementsAre(15, 5, 2, 1));
}

TEST(ReactionMatcher, DoesNotTryTheOrdersOfManyLikePatterns) {
  std::string patterns;
  std::string elements;
  for (int i = 0; i < 30; ++i) {
    patterns += ", C, A(_)";
    elements += ", C, A(" + std::to_string(i) + ")";
  }
  EXPECT_THAT(products_of("f({[A(_)" + patterns + " | m]}) -> {[B(0, 0) | m]}", "[C" + elements + "]"),
              IsEmpty());
}

TEST(ReactionMatcher, GoesOnWhileTheSoupChanges) {
  Fixture fixture("f({[C, A(x), A(y) | m]}) -> {[C, B(x, y) | m]}", "[C, A(1), A(2), A(3), A(4), A(5)]",
                  default_strategy());
  std::vector<Term> gone;
  for (ReactionEffect effect; fixture.matcher.next() && fixture.matcher.evaluate(effect);)
    fixture.matcher.fire(effect, gone);
  EXPECT_EQ(fixture.store.size(), 4U);
}

}  // namespace
}  // namespace retort
