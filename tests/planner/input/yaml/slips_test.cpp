// Slips in planning YAML: each is refused or warned of, and the good file that is nearest to it is not.

#include <gmock/gmock.h>

#include "tests/planner/trial.hpp"

namespace retort::planner::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// The actions are lines that are indented by two spaces.
std::string with_actions(const std::string& actions, const std::string& initial,
                         const std::string& goal = "[]") {
  return "actions:\n  " + actions + "\ninitial: " + initial + "\ngoal: " + goal + '\n';
}

std::vector<std::string> slips_in(const std::string& actions, const std::string& initial,
                                  const std::string& goal = "[]") {
  return Trial(with_actions(actions, initial, goal)).warnings();
}

constexpr const char* buying = "buy: {takes: 1500 of dollar, gives: car}";
constexpr const char* walking =
    "walk(from, to): {needs: street(from, to), forbids: closed(to), takes: at(from), gives: at(to)}";

TEST(PlanningSlips, AThousandsCommaInACountIsRefused) {
  for (const std::string facts : {"1,500 of dollar", "[car, 1,500 of dollar]", "'1,500 of dollar'"}) {
    EXPECT_THAT(refusal_of(with_actions(buying, facts)), HasSubstr("write 1500")) << facts;
    EXPECT_THAT(refusal_of(with_actions(buying, "[]", facts)), HasSubstr("write 1500")) << facts;
    for (const std::string key : {"takes", "needs", "gives", "forbids"}) {
      EXPECT_THAT(refusal_of(with_actions("a:\n    " + key + ": " + facts, "[]")), HasSubstr("write 1500"))
          << key;
      EXPECT_THAT(refusal_of(with_actions("a: {" + key + ": " + facts + "}", "[]")), HasSubstr("write 1500"))
          << key;
    }
  }
  EXPECT_THAT(refusal_of(with_actions(buying, "20,000 of dollar")),
              AllOf(HasSubstr("3:10: "), HasSubstr("write 20000")));
  EXPECT_THAT(refusal_of(with_actions(buying, "1,000,000 of dollar")), HasSubstr("write 1000000"));
  EXPECT_THAT(refusal_of(with_actions(buying, "1,50,000 of dollar")), HasSubstr("write 150000"));
  for (const char* facts : {"1_500 of dollar", "1 500 of dollar", "1.500 of dollar", "\n  dollar: 1,500",
                            "{dollar: 1,500}", "p(1 500)"})
    EXPECT_THAT(refusal_of(with_actions(buying, facts)), HasSubstr("did you mean 1500?")) << facts;
}

TEST(PlanningSlips, ANumeralBeforeACountMayBeAFact) {
  EXPECT_THAT(slips_in(buying, "2,5 of dollar"),
              ElementsAre(HasSubstr("the fact '2' and then a count of 5")));
  EXPECT_THAT(slips_in(buying, "1, 500 of dollar"), ElementsAre(HasSubstr("did you mean 1500?")));
  EXPECT_THAT(slips_in(buying, "1,5,500 of dollar"), ElementsAre(HasSubstr("the fact '5'")));
  for (const char* good : {"room1,500 of dollar", "room-1,500 of dollar", "at(1),500 of dollar",
                           "1, 2 of dollar", "2 of 1,500 of dollar", "\n  - 1\n  - 500 of dollar", "1,500"})
    EXPECT_THAT(slips_in(buying, good), IsEmpty()) << good;
}

TEST(PlanningSlips, ACommaInACostOrAConditionIsNamed) {
  const auto refusal = [](const std::string& line) {
    return refusal_of(with_actions("a(n):\n    needs: v(n)\n    " + line, "v(1)"));
  };
  for (const char* line : {"cost: 1,500", "cost: 1 500", "cost: 1_500", "cost: n * 1,500",
                           "cost: min(n, 1,500)", "if: n < 1,500", "if: 1,500 > n"})
    EXPECT_THAT(refusal(line), HasSubstr("write 1500")) << line;
  EXPECT_THAT(refusal("cost: 2,5"), HasSubstr("write 2.5"));
  EXPECT_THAT(refusal("cost: 1,500.25"), HasSubstr("write 1500.25"));
  EXPECT_THAT(refusal("cost: n * 4km"), HasSubstr("digits alone"));
  EXPECT_THAT(refusal_of(with_actions("a: {cost: 1,500}", "[]")), HasSubstr("write 1500"));
  for (const char* good : {"cost: max(1,500)", "cost: 1.500", "if: n < 2,500 > n"})
    EXPECT_EQ(refusal(good), "") << good;
}

TEST(PlanningSlips, ACommaInAnArgumentIsNamed) {
  const std::string buy = "buy(x): {with: p, needs: price(x, p), gives: have(x), cost: p}";
  EXPECT_THAT(slips_in(buy, "price(car, 1,500)"), ElementsAre(HasSubstr("write 1500")));
  EXPECT_THAT(slips_in(buy, "price(bike, 90), price(car, 1,500)"), ElementsAre(HasSubstr("write 1500")));
  EXPECT_THAT(slips_in(buy, "price(roll, 2,5)"), ElementsAre(HasSubstr("'2,5' is not one number")));
  EXPECT_THAT(slips_in("go(x, y): {takes: cell(x, y)}", "cell(1,500)"), IsEmpty());
}

TEST(PlanningSlips, ANameThatLooksLikeANumberIsWarnedOfWhereOneIsWanted) {
  for (const std::string name : {"4km", "04", "1e3", "1_500", "0x10", "４"}) {
    for (const std::string use : {"cost: n", "if: n < 5", "if: n == 4", "if: n != 4", "gives: w(n + 1)",
                                  "needs: w(n + 1)", "cost: if n == 4 then 1 else 2"}) {
      EXPECT_THAT(slips_in("a(n): {takes: v(n), " + use + "}", "v(10), v(" + name + "), w(1)"),
                  ElementsAre(HasSubstr("'" + name + "' is a name, not a number")))
          << use;
    }
  }
  const std::string spend = "spend(m): {takes: w(m), cost: m}";
  EXPECT_THAT(slips_in("pass(n): {takes: v(n), gives: w(n)}\n  " + spend, "v(04), w(1)"),
              ElementsAre(AllOf(HasSubstr("'spend'"), HasSubstr("did you mean 4?"))));
  EXPECT_THAT(slips_in("make: {gives: w(4km)}\n  " + spend, "w(1)"), ElementsAre(HasSubstr("'4km'")));
  EXPECT_THAT(Trial("objects: {size: [1, 02]}\n" + with_actions("a(n): {types: {n: size}, cost: n}", "[]"))
                  .warnings(),
              ElementsAre(HasSubstr("'02'")));
  EXPECT_THAT(slips_in(spend, "w(1)", "w(01)"), ElementsAre(HasSubstr("did you mean 1?")));
  EXPECT_THAT(refusal_of(with_actions(spend, "w(1), w($4)")), HasSubstr("'$4' is"));
}

TEST(PlanningSlips, ANameAmongNumbersThatAreComputedWith) {
  const std::string go = "go(a, b): {with: d, needs: 'road(a, b, d)', takes: at(a), gives: at(b), cost: d}";
  const std::string start = "at(home), road(home, work, 9), ";
  for (const std::string road : {"road(home, 1, park)", "road(home, park, l)", "road(home, park, one)"}) {
    EXPECT_THAT(
        slips_in(go, start + road, "at(park)"),
        ElementsAre(AllOf(HasSubstr("so 'go' skips it"), HasSubstr("'road' has numbers in this place"))));
  }
  const std::string spend = "spend(m): {takes: w(m), cost: m}\n  ";
  EXPECT_THAT(slips_in(spend + "pass(n): {takes: v(n), gives: w(n)}", "v(1), v(two)"),
              ElementsAre(HasSubstr("'two'")));
  EXPECT_THAT(slips_in(spend + "make: {gives: w(two)}", "w(1)"), ElementsAre(HasSubstr("'two'")));
}

TEST(PlanningSlips, ANameThatIsAskedForMayStandAmongNumbers) {
  const std::string spend = "spend(m): {takes: w(m), cost: m}\n  ";
  EXPECT_THAT(slips_in(spend + "skip: {takes: w(free)}", "w(1), w(free)"), IsEmpty());
  EXPECT_THAT(slips_in(spend + "skip(m): {takes: w(m), if: m == free}", "w(1), w(free)"), IsEmpty());
  EXPECT_THAT(slips_in(spend, "w(1), w(free)", "w(free)"), IsEmpty());
  EXPECT_THAT(slips_in("drop(m): {takes: w(m)}", "w(1), w(free)"), IsEmpty());
  EXPECT_THAT(Trial("objects: [1, 2, cat]\n" + with_actions("pay(n): {cost: n}", "[]")).warnings(),
              IsEmpty());
}

TEST(PlanningSlips, AFractionInACost) {
  const auto slips_in_cost = [](const std::string& cost) {
    return slips_in("a(n): {takes: v(n), cost: " + cost + "}", "v(3)");
  };
  EXPECT_THAT(slips_in_cost("1/2"), ElementsAre(HasSubstr("1/2 is 0")));
  EXPECT_THAT(slips_in_cost("7 / 2 * n"), ElementsAre(HasSubstr("7/2 is 3")));
  for (const char* cost : {"4/2", "n / 2", "n * 1 / 2", "1/0"})
    EXPECT_THAT(slips_in_cost(cost), IsEmpty()) << cost;
}

TEST(PlanningSlips, ANameMayBeginWithADigit) {
  const std::string ordering = "a(x, y): {needs: [v(x), v(y)], if: x < y}";
  EXPECT_THAT(slips_in(ordering, "v(4km), v(10km)"), ElementsAre(HasSubstr("as text")));
  EXPECT_THAT(slips_in(ordering, "v(2024-01-05), v(2024-11-01)"), IsEmpty());
  EXPECT_THAT(slips_in("a(x, y): {needs: [v(x), v(y)], if: x != y}", "v(1), v(2b)"), IsEmpty());
  EXPECT_THAT(slips_in("a(x, n): {needs: v(x, n), cost: n}", "v(007, 1), v(2nd, 2), v(3, 0)"), IsEmpty());
}

TEST(PlanningSlips, ANameThatNothingCanUseIsWarnedOfIfAnotherIsNear) {
  for (const std::string slip : {"diary", "Dairy", "dary", "dairry", "dsiry"}) {
    EXPECT_THAT(slips_in(walking, "at(home), street(home, dairy), closed(" + slip + ")", "at(dairy)"),
                ElementsAre(AllOf(HasSubstr(slip), HasSubstr("did you mean 'dairy'?"))));
  }
  EXPECT_THAT(slips_in(walking, "at(hoem), street(home, a), street(a, home), closed(a)"),
              ElementsAre(HasSubstr("did you mean 'home'?")));
  EXPECT_THAT(
      slips_in("shut: {takes: door(open), gives: door(shut)}\n  pull: {gives: door(opne)}", "door(open)"),
      ElementsAre(HasSubstr("did you mean 'open'?")));
  for (const auto& [used, unused] : std::vector<std::pair<std::string, std::string>>{{"room1", "room2"},
                                                                                     {"room1", "room12"},
                                                                                     {"rooma", "roomb"},
                                                                                     {"north", "south"},
                                                                                     {"wood", "food"},
                                                                                     {"cat", "cot"},
                                                                                     {"a_b_c", "a_d_c"},
                                                                                     {"p12", "p21"}})
    EXPECT_THAT(slips_in(walking, "at(home), street(home, " + used + "), closed(" + unused + ")"), IsEmpty())
        << unused;
}

TEST(PlanningSlips, ANameThatSomeActionCanUseIsWarnedOfOnlyForAClearSlip) {
  const std::string actions =
      std::string(walking) + "\n  open(x): {takes: closed(x)}\n  drop(x): {takes: have(x)}";
  const std::string town = "at(home), street(home, dairy), street(home, bakery), street(home, store), ";
  EXPECT_THAT(slips_in(actions, town + "closed(diary)"), ElementsAre(HasSubstr("did you mean 'dairy'?")));
  EXPECT_THAT(slips_in(actions, town + "closed(bakry)"), ElementsAre(HasSubstr("did you mean 'bakery'?")));
  for (const char* good : {"closed(stone)", "closed(stores)", "have(diary)"})
    EXPECT_THAT(slips_in(actions, town + good), IsEmpty()) << good;
}

TEST(PlanningSlips, APredicateThatNothingAsksForIsWarnedOfIfAnotherIsNear) {
  EXPECT_THAT(slips_in(walking, "At(home), street(home, shop)", "at(shop)"),
              ElementsAre(HasSubstr("asks for 'At'; did you mean 'at'?")));
  EXPECT_THAT(slips_in(walking, "at(a), street(a, b), stret(b, a)"),
              ElementsAre(HasSubstr("did you mean 'street'?")));
  EXPECT_THAT(slips_in("smelt: {takes: iron_ore, gives: iron-ore}", "iron_ore"),
              ElementsAre(HasSubstr("'iron-ore'")));
  EXPECT_THAT(slips_in("burn: {takes: cash, gives: ash}", "cash"), IsEmpty());
}

TEST(PlanningSlips, AGivenNameThatIsNearAVariableIsWarnedOf) {
  const std::string walk = "walk(from, to): {needs: street(from, to), takes: at(from), gives: at(too)}";
  EXPECT_THAT(slips_in(walk, "at(home), street(home, shop)", "at(shop)"),
              ElementsAre(HasSubstr("did you mean 'to'?")));
  EXPECT_THAT(slips_in(walk, "at(home), street(home, shop)", "at(too)"), IsEmpty());
}

TEST(PlanningSlips, AFactUnderTwoKeysIsWarnedOf) {
  EXPECT_THAT(slips_in("go(x): {needs: at(x), takes: at(x)}", "at(home)"),
              ElementsAre(HasSubstr("2 copies")));
  EXPECT_THAT(slips_in("buy: {needs: 3 of coin, takes: 3 of coin}", "5 of coin"),
              ElementsAre(HasSubstr("6 copies")));
  EXPECT_THAT(slips_in("go(x): {takes: at(x), forbids: at(x)}", "at(home)"),
              ElementsAre(HasSubstr("never applies")));
  for (const char* initial : {"5 of coin", "coin, coin"})
    EXPECT_THAT(slips_in("buy: {needs: coin, takes: coin}", initial), IsEmpty());
  EXPECT_THAT(slips_in("go(x, y): {needs: at(x), takes: at(y)}", "at(home)"), IsEmpty());
}

TEST(PlanningSlips, LogicIsNotAFact) {
  const std::string shoot = "shoot: {takes: alive}";
  const auto negated = ElementsAre(HasSubstr("to ask for absence, list the fact under 'forbids'"));
  for (const char* goal : {"not(alive)", "NOT(alive)", "no(alive)", "not_alive"})
    EXPECT_THAT(slips_in(shoot, "alive", goal), negated) << goal;
  EXPECT_THAT(slips_in(shoot + "\n  loot: {needs: not(alive)}", "alive"), negated);
  EXPECT_THAT(slips_in("shoot: {needs: alive, gives: not(alive)}", "alive"), negated);
  EXPECT_THAT(slips_in(shoot, "alive, rich", "or(alive, rich)"), ElementsAre(HasSubstr("a fact named 'or'")));
  EXPECT_EQ(Trial(with_actions("leave: {takes: at(home)}", "at(home)", "not(at(home))")).cheapest(), "leave");
  EXPECT_THAT(slips_in("wire(g): {needs: [not(g), or(g, g)]}", "not(g1), or(g1, g2)"), IsEmpty());
}

TEST(PlanningSlips, ABlankGoalIsWarnedOf) {
  for (const char* goal : {"", "''", "\n  -"})
    EXPECT_THAT(slips_in(buying, "car", goal), ElementsAre(HasSubstr("the goal is empty"))) << goal;
  for (const char* goal : {"[]", "{}"}) EXPECT_THAT(slips_in(buying, "car", goal), IsEmpty());
}

TEST(PlanningYaml, FactsMayBeAMapOfCounts) {
  const std::string saw = "saw: {takes: {log: 1}, gives: {plank(oak, 2): 4}}";
  Trial trial(with_actions(saw, "{log: 3, axe: 0}", "\n  plank(oak, 2): 8"));
  EXPECT_THAT(trial.warnings(), IsEmpty());
  EXPECT_EQ(trial.cheapest(), "saw saw");
  EXPECT_EQ(Trial(with_actions(saw, "{log: 1}", "{plank(oak, 2): 5}")).plan().status,
            SearchStatus::unsolvable);
  for (const char* initial : {"{log}", "{log: 1, axe: }", "{log: [1]}"})
    EXPECT_THAT(refusal_of(with_actions(saw, initial)), HasSubstr("a map gives each fact a count"))
        << initial;
  for (const char* initial : {"{log: true}", "{log: -1}", "{log: 1.5}", "{log: ''}"})
    EXPECT_THAT(refusal_of(with_actions(saw, initial)), HasSubstr("a count is a whole number")) << initial;
}

}  // namespace
}  // namespace retort::planner::test
