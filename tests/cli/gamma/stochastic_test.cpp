// `retort gamma` on programs with rates: what it prints, its limits, and what it refuses.

#include "tests/cli/gamma/data_fixture.hpp"

namespace retort::test {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

class Stochastic : public GammaData {
 protected:
  Stochastic() {
    write("decay.yaml", "reactions: {decay: {replace: A, by: B, rate: 0.5}}\nmultiset: 20 of A\n");
    write("open.yaml", "reactions: {come: {by: X, rate: 5}, go: {replace: X}}\n");
  }

  /// Without the times that it took.
  nlohmann::json result_of(const std::string& arguments) const {
    nlohmann::json json = run(arguments + " --json").json();
    json["stats"] = json["stats"]["steps"];
    return json;
  }
};

TEST_F(Stochastic, OneRunGivesItsMultisetAndItsCounts) {
  const nlohmann::json stable = result_of("decay.yaml --counts --until 1000");
  EXPECT_EQ(stable["status"], "stable");
  EXPECT_EQ(stable["counts"].dump(), R"({"B":20})");
  EXPECT_EQ(stable["mean"].dump(), R"({"A":0.0,"B":20.0})");
  EXPECT_EQ(stable["deviation"].dump(), R"({"A":0.0,"B":0.0})");
  EXPECT_FALSE(stable.contains("series"));
  const nlohmann::json early = result_of("decay.yaml --until 0.3 --every 0.1");
  EXPECT_EQ(early["status"], "until");
  EXPECT_EQ(early["multiset"].size(), 20U);
  EXPECT_EQ(early["series"]["time"].dump(), "[0.0,0.1,0.2,0.3]");
  EXPECT_EQ(early["series"]["mean"]["A"].back(), early["mean"]["A"]);
  EXPECT_EQ(printed("decay.yaml --until 0 --counts"), "20 of A\n");
  EXPECT_THAT(run("decay.yaml --trace").err, StartsWith("time 0."));
}

TEST_F(Stochastic, StatisticsTakeThePlaceOfTheMultiset) {
  EXPECT_EQ(printed("decay.yaml --runs 3"),
            "name  mean  deviation\nA        0          0\nB       20          0\n");
  EXPECT_EQ(printed("decay.yaml --runs 3 --format csv"), "name,mean,deviation\nA,0,0\nB,20,0\n");
  EXPECT_EQ(printed("decay.yaml --every 500 --until 1000 --format csv"),
            "time,A,B\n0,20,0\n500,0,20\n1000,0,20\n");
  EXPECT_EQ(printed("decay.yaml --every 500 --runs 2 --format csv"),
            "time,A,B,A_deviation,B_deviation\n0,20,0,0,0\n500,0,20,0,0\n");
  EXPECT_FALSE(result_of("decay.yaml --runs 1").contains("multiset"));
}

TEST_F(Stochastic, EachConstructorIsWatchedUnlessOthersAre) {
  write("p.yaml", R"yaml(
functions: "next(n) -> if n > 0 then Up(n) else Down"
reactions: {r: {replace: At(Home, n), by: next(n), rate: 1}}
multiset: At(Home, 1), 7
output: Down
)yaml");
  EXPECT_EQ(result_of("p.yaml")["mean"].dump(), R"({"At":0.0,"Down":0.0,"Up":1.0})");
  EXPECT_EQ(printed("p.yaml"), "");
  write("q.yaml", "reactions: {r: {replace: 'x, y', by: x + y, rate: 1}}\nmultiset: 1..5\n");
  EXPECT_EQ(result_of("q.yaml")["mean"].dump(), R"({"elements":1.0})");
}

TEST_F(Stochastic, ThreadsChangeNothing) {
  for (const std::string options : {"", "--max-steps 0", "--max-steps 7", "--max-steps 3001"}) {
    const std::string command = "open.yaml --until 3 --every 1 --runs 300 --seed 5 " + options;
    const nlohmann::json alone = result_of(command + " --threads 1");
    EXPECT_EQ(alone["status"], options.empty() ? "until" : "limit");
    if (!options.empty()) {
      EXPECT_THAT(options, testing::EndsWith(" " + alone["stats"].dump()));
    }
    for (const std::string threads : {" --threads 2", " --threads 7"})
      EXPECT_EQ(result_of(command + threads), alone);
  }
  EXPECT_NE(result_of("open.yaml --until 3 --runs 50"), result_of("open.yaml --until 3 --runs 50 --seed 1"));
}

TEST_F(Stochastic, ALimitGivesWhatThereIs) {
  const Outcome endless = run("open.yaml --timeout 0.1 --runs 4 --report page.html");
  EXPECT_EQ(endless.status, 3);
  EXPECT_THAT(endless.err, StartsWith("not stable at time "));
  EXPECT_THAT(read("page.html"), HasSubstr("\"watched\":{"));
  EXPECT_EQ(run("decay.yaml --max-steps 20").status, 0);
  EXPECT_EQ(printed("decay.yaml --max-steps 19 --counts -o out; cat out"), "1 of A\n19 of B\n");
}

TEST_F(Stochastic, OtherMethodsDropTheRates) {
  for (const std::string method : {"--emit", "--all", "--engine narrowing", "--schedule fair"}) {
    const Outcome outcome = run("decay.yaml " + method);
    EXPECT_EQ(outcome.status, 0);
    EXPECT_THAT(outcome.err, HasSubstr("warning: " + method + " drops the rates"));
    EXPECT_THAT(printed("decay.yaml --until 1 " + method), HasSubstr("cannot be used with " + method));
  }
}

TEST_F(Stochastic, ContradictionsAreRefused) {
  for (const std::string arguments :
       {"none.yaml --until 1", "decay.yaml --runs 0", "decay.yaml --every 0", "decay.yaml --until=-1",
        "decay.yaml --until 5s", "decay.yaml --runs 2 --trace", "decay.yaml --runs 2 --counts",
        "decay.yaml --until 1e9 --every 1e-9", "decay.yaml --schedule stochastic --all"})
    EXPECT_EQ(run(arguments).status, 2) << arguments;
  write("p.yaml", "reactions: {sink: {replace: A(x), rate: x}}\nmultiset: A(-2)\n");
  EXPECT_EQ(run("p.yaml --runs 100").status, 4);
}

TEST_F(Stochastic, ExplainsItsFactors) {
  write("p.yaml", R"yaml(
reactions: {meet: {replace: "S(x, t)", keep: "I(y, t)", by: "I(x, t)", rate: 0.5 * toFloat(x + y)}}
multiset: S(1..100, 1..2), I(0, 1)
)yaml");
  EXPECT_THAT(run("p.yaml --explain --runs 1").err,
              HasSubstr("drawn apart, for each t:\n    S(x, t)\n    I(y, t)\n"));
}

TEST_F(Stochastic, CanBeMeasured) {
  const Outcome outcome =
      retort("bench --repeats 1 --until 2 --runs 3 --threads 1 --json " + scratch.path("open.yaml"));
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const nlohmann::json runs = outcome.json()["runs"];
  for (const nlohmann::json& measured : runs) EXPECT_EQ(measured["method"], "stochastic");
  EXPECT_EQ(retort("bench --repeats 1 --threads 1 " + scratch.path("decay.yaml")).status, 0);
}

}  // namespace
}  // namespace retort::test
