// The data in the page of `plan --report`. tests/browser checks what is made of it.

#include <gmock/gmock.h>

#include "tests/support/markup.hpp"
#include "tests/support/process.hpp"

namespace retort::test {
namespace {

class PlanReport : public testing::Test {
 protected:
  nlohmann::json data_for(const std::string& problem, int status = 0) {
    const std::string path = scratch.path("page.html");
    const Outcome outcome = retort("plan " + scratch.write("p.yaml", problem) + " --report " + path);
    EXPECT_EQ(outcome.status, status) << outcome.err;
    page = read_file(path);
    return data_in(page);
  }

  nlohmann::json totals_for(const std::string& problem) { return data_for(problem)["plans"][0]["totals"]; }

  Scratch scratch;
  std::string page;
};

TEST_F(PlanReport, TotalsCountEachActionStepAndFact) {
  const nlohmann::json totals = totals_for(R"yaml(
actions:
  buy(x): {needs: sold(x), takes: "2 of coin, purse", gives: "have(x), purse", cost: 0.1}
initial: 11 of coin, purse, sold(egg), sold(ham)
goal: 3 of have(egg), have(ham)
)yaml");
  EXPECT_EQ(totals["actions"]["rows"].dump(), R"([["buy",4,"0.4",1]])");
  EXPECT_THAT(totals["steps"]["rows"][0].dump(), testing::StartsWith(R"x(["buy(egg)",3,"0.3",)x"));
  EXPECT_EQ(totals["steps"]["count"], 2);
  EXPECT_EQ(totals["facts"]["rows"].dump(),
            R"x([["coin",11,0,8,3],["have(egg)",0,3,0,3],["have(ham)",0,1,0,1]])x");
}

TEST_F(PlanReport, ANumberIsAnArgumentThatTheOthersDetermine) {
  const nlohmann::json totals = totals_for(R"yaml(
actions:
  pour: {with: [a, b], if: a > 0, takes: "level(1, a), level(2, b)", gives: "level(1, a - 1), level(2, b + 1)"}
  climb: {with: [x, y], if: x < 2, takes: "at(x, y)", gives: "at(x + 1, y - 3), seen(x)"}
initial: level(1, 3), level(2, 3), at(0, 0)
goal: level(2, 6), seen(1)
)yaml");
  EXPECT_THAT(totals["numbers"]["rows"].get<std::vector<nlohmann::json>>(),
              testing::UnorderedElementsAre(nlohmann::json{"level(1, _)", 3, 0, 3, 0},
                                            nlohmann::json{"level(2, _)", 3, 3, 0, 6},
                                            nlohmann::json{"at(_, _), argument 1", 0, 2, 0, 2},
                                            nlohmann::json{"at(_, _), argument 2", 0, 0, 6, -6}));
  EXPECT_EQ(totals["facts"]["count"], 2);
}

TEST_F(PlanReport, TwoFactsWithOneKeyAreNoNumber) {
  const nlohmann::json totals = totals_for(R"yaml(
actions:
  age(n): {if: n < 2, takes: cheese(n), gives: cheese(n + 1)}
initial: cheese(0), cheese(1)
goal: 2 of cheese(2)
)yaml");
  EXPECT_EQ(totals["numbers"]["count"], 0);
  EXPECT_EQ(totals["facts"]["count"], 3);
}

TEST_F(PlanReport, ConditionsAreShownAndFollowed) {
  const nlohmann::json data = data_for(R"yaml(
actions:
  earn: {gives: coin}
always: count(coin) <= 4
goal: 3 of coin, 6 / count(coin) == 2, count(coin) != 1
initial: []
)yaml");
  EXPECT_EQ(data["constraints"].dump(), R"(["count(coin) <= 4"])");
  EXPECT_EQ(data["goal"].dump(), R"(["3 of coin","6 / count(coin) == 2","count(coin) != 1"])");
  EXPECT_EQ(data["plans"][0]["goal"].dump(), R"({"known":3,"turns":[[3],[3],[0,1,2]]})");
}

TEST_F(PlanReport, ALongPlanIsWholeInASmallPage) {
  const nlohmann::json data = data_for(R"yaml(
actions:
  drive: {with: [f], if: f >= 1, takes: fuel(f), gives: "fuel(f - 1), mile"}
initial: fuel(28500)
goal: 28500 of mile
)yaml");
  EXPECT_THAT(data["page"]["notes"], testing::IsEmpty());
  EXPECT_EQ(data["plans"][0]["timeline"]["order"].size(), 28'500U);
  EXPECT_EQ(data["plans"][0]["timeline"]["variables"][0]["values"][0][20'000], 8'500);
  EXPECT_LT(page.size(), 300'000U);
}

TEST_F(PlanReport, TotalsCoverThePartOfAPlanThatHasNoRoom) {
  const std::string name(500, 'x');
  const nlohmann::json data =
      data_for("actions:\n  " + name +
               "(n): {if: n < 9000, takes: at(n), gives: at(n + 1)}\ninitial: at(0)\ngoal: at(9000)\n");
  EXPECT_THAT(data["page"]["notes"].dump(),
              testing::HasSubstr("of its 9000 steps. Its totals cover them all."));
  EXPECT_LT(data["plans"][0]["timeline"]["order"].size(), 9000U);
  EXPECT_EQ(data["plans"][0]["totals"]["actions"]["rows"][0][1], 9000);
  EXPECT_LT(page.size(), 6'000'000U);
}

TEST_F(PlanReport, TowersKeepTheirPlaces) {
  const nlohmann::json data = data_for("domain: blocksworld\ninitial: [[a, c], [b]]\ngoal: [[c, b, a]]\n");
  const auto towers = [&](const nlohmann::json& scene) {
    std::string text;
    for (const nlohmann::json& tower : scene["towers"]) {
      for (const int block : tower) text += data["blocks"][block].get<std::string>();
      text += '|';
    }
    return text;
  };
  EXPECT_EQ(towers(data["scene"]), "ac|b|");
  EXPECT_EQ(towers(data["goal_scene"]), "cba|");
  EXPECT_EQ(data["plans"][0]["hands"].dump(), "[0,2,1,2,0,2]");
}

TEST_F(PlanReport, AnImpossibleGoalHasNoTowers) {
  const nlohmann::json data =
      data_for("domain: blocksworld\ninitial: [[a], [b], [c]]\ngoal: on(a, b), on(b, a), table(c)\n", 1);
  EXPECT_TRUE(data.contains("scene"));
  EXPECT_FALSE(data.contains("goal_scene"));
}

}  // namespace
}  // namespace retort::test
