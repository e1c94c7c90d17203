#include <gmock/gmock.h>

#include "tests/support/process.hpp"

namespace retort::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;

const std::string solve_coin = "solve configs/acrwl/coin.acrwl ";

TEST(Solve, EndsAlikeInEveryEngine) {
  for (const std::string engine :
       {"--engine auto", "--engine narrowing", "--engine binding", "--engine lncec"}) {
    SCOPED_TRACE(engine);
    const std::string command = solve_coin + engine;
    const json all = retort(command + " --json --all").json();
    EXPECT_EQ(all["status"], "exhausted");
    EXPECT_EQ(all["answers"], json::parse(R"([{"r": "0"}, {"r": "2"}])"));
    EXPECT_EQ(retort(command + " --json --answers 1").json()["status"], "more");
    EXPECT_EQ(retort(command + " --goal 'double(coin) == 1'").status, 1);
    EXPECT_EQ(retort(command + " --goal 'length(xs) < 0' --max-steps 200").status, 3);
    EXPECT_EQ(retort(command + " --goal '1 / coin == x' --all").status, 4);
    const Outcome waiting = retort(command + " --goal 'x + 1 == 2' --json");
    EXPECT_EQ(waiting.status, 3);
    EXPECT_EQ(waiting.json()["waiting"][0]["operations"], json::array({"_1 + 1"}));
  }
}

TEST(Solve, RunsACalculusByTheStrategyThatIsNamed) {
  const auto stats_of = [](const std::string& strategy) {
    const Outcome outcome =
        retort(solve_coin + "--goal '{[x | _]} == {[1, 1, 1]}' --engine lncec --json --mutation " + strategy);
    EXPECT_THAT(outcome.err, testing::Not(HasSubstr("warning")));
    return outcome.json()["stats"];
  };
  EXPECT_EQ(stats_of("scan")["mutation"], "scan");
  EXPECT_EQ(stats_of("swap")["mutations"], 6);
  EXPECT_EQ(stats_of("scan")["mutations"], 3);
  EXPECT_EQ(stats_of("distinct")["mutations"], 1);
}

TEST(Solve, TracesDerivedStepsBriefly) {
  EXPECT_THAT(retort(solve_coin + "--engine lncec --trace --brief").err,
              testing::ContainsRegex("1 from 0 +Apply "));
  EXPECT_EQ(retort(solve_coin + "--engine lncec --brief").status, 2);
  EXPECT_EQ(retort(solve_coin + "--trace --brief").status, 2);
}

TEST(Solve, TracesOnStandardError) {
  const Outcome outcome = retort(solve_coin + "--engine lncec --trace");
  EXPECT_EQ(outcome.out, "r = 0\nr = 2\n");
  EXPECT_THAT(outcome.err, testing::ContainsRegex("1 from 0 +Narrowing== +□ coin -> x_1 □ plus"));
}

TEST(Solve, PrintsAProofUnderEachAnswer) {
  EXPECT_EQ(retort(solve_coin + "--goal 'coin == 1' --proof").out, R"(yes
  1  coin == 1  [J 2 3]
  2    coin -> 1  [OR 3]
  3      1 -> 1  [DC]
  checked in GORC
)");
  EXPECT_THAT(retort(solve_coin + "--brc").out, HasSubstr("[R]\n"));
  EXPECT_THAT(retort(solve_coin + "--goal 'fails(plus(2, 2))' --proof").out, HasSubstr("1 assumed"));
}

TEST(Solve, GivesProofsInJson) {
  const json result = retort(solve_coin + "--proof --json --engine binding").json();
  ASSERT_EQ(result["proofs"].size(), 2U);
  const json& steps = result["proofs"][1]["steps"];
  EXPECT_EQ(steps[0]["statement"], "double(coin) == 2");
  EXPECT_EQ(steps[steps[0]["premises"][0].get<int>()]["rule"], "OR");
}

TEST(Solve, KeepsAnAnswerWhoseProofMeetsALimit) {
  const Outcome outcome =
      retort(solve_coin + "--goal 'length(range(1, 100)) == n' --proof --json --max-steps 500");
  EXPECT_EQ(outcome.status, 3);
  EXPECT_EQ(outcome.json()["status"], "limit");
  EXPECT_EQ(outcome.json()["answers"][0]["n"], "100");
  EXPECT_EQ(outcome.json()["proofs"], json::array({nullptr}));
}

TEST(Solve, Denotes) {
  const json cut = retort("solve configs/acrwl/odds.acrwl --denote 'oddsFrom(1)' --depth 2 --json").json();
  EXPECT_EQ(cut["values"], json::array({"[1, 3 | ⊥]"}));
  EXPECT_EQ(cut["status"], "more");
  EXPECT_EQ(retort(solve_coin + "--denote 'double(coin)' --json").json()["status"], "exhausted");
  EXPECT_EQ(retort("solve configs/acrwl/odds.acrwl --denote oddNumbers --depth 1000 --max-steps 9").status,
            3);
}

TEST(Solve, RefusesOptionsThatDoNotGoTogether) {
  for (const std::string options :
       {"--depth 3", "--denote coin --proof", "--denote 'coin +'", "--engine lnce", "--all --answers 2"})
    EXPECT_EQ(retort(solve_coin + options).status, 2) << options;
}

}  // namespace
}  // namespace retort::test
