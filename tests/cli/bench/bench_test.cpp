// `retort bench` as a user runs it.

#include <gmock/gmock.h>

#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

namespace retort::test {
namespace {

using nlohmann::json;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

Outcome bench(const std::string& arguments) {
  return retort("bench --warmup 0 --repeats 1 " + arguments);
}

json runs_of(const std::string& arguments) {
  const Outcome outcome = bench(arguments + " --json");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return outcome.json()["runs"];
}

std::vector<json> column(const json& runs, const char* key) {
  std::vector<json> values;
  for (const json& run : runs) values.push_back(run.at(key));
  return values;
}

TEST(Bench, EachStrategyReallyRunsAndTheCompiledPathIsItsOwnRow) {
  for (const auto& [file, method] : {std::pair("configs/gamma/components.yaml", "store"),
                                     std::pair("configs/planner/workshop.yaml", "rules")}) {
    const json runs = runs_of(file);
    EXPECT_THAT(column(runs, "mutation"), ElementsAre("swap", "scan", "distinct", "indexed", "compiled"));
    EXPECT_THAT(column(runs, "method"), ElementsAre(method, method, method, method, Not(method)));
    EXPECT_GT(runs[0]["mutations"], runs[1]["mutations"]);
    EXPECT_GT(runs[1]["mutations"], runs[3]["mutations"]);
    EXPECT_EQ(runs[4]["mutations"], 0);
  }
}

TEST(Bench, CountsWhatTheCommandItselfCounts) {
  const json run = runs_of("configs/gamma/primes.yaml --mutation scan --threads 1")[0];
  const json stats =
      retort("gamma configs/gamma/primes.yaml --mutation scan --threads 1 --json").json()["stats"];
  for (const char* counter : {"mutations", "matches", "duplicates", "steps"})
    EXPECT_EQ(run[counter], stats[counter]);
  EXPECT_EQ(run["reactions"], 19);
  EXPECT_EQ(run["result"], "10 elements");
}

TEST(Bench, CountsTheStatesThatASearchMeetsAgain) {
  const Scratch folder;
  const std::string line =
      folder.write("line.yaml",
                   "actions:\n  go(a, b): {needs: road(a, b), takes: at(a), gives: at(b)}\n"
                   "initial: at(a), road(a, b), road(b, a), road(b, c), road(c, b), road(c, d)\n"
                   "goal: at(d)\n");
  for (const char* way : {"", " --explore"}) {
    EXPECT_THAT(column(runs_of(line + way), "duplicates"), ElementsAre(2, 2, 2, 2, 2)) << way;
    EXPECT_EQ(retort("plan --json --mutation indexed " + line + way).json()["stats"]["duplicates"], 2) << way;
  }
}

TEST(Bench, ReportsTheMedianOfItsRepeats) {
  const json run = runs_of("configs/gamma/sum.yaml --mutation scan --warmup 2 --repeats 3")[0];
  auto samples = run["samples"].get<std::vector<double>>();
  std::ranges::sort(samples);
  EXPECT_THAT(samples, ElementsAre(run["seconds_min"].get<double>(), run["seconds"].get<double>(),
                                   run["seconds_max"].get<double>()));
}

TEST(Bench, CombinationsThatComeToTheSameAreOneCell) {
  const json runs = runs_of(
      "configs/acrwl/select.acrwl --goal 'draw({[A, B, C]}) == x' --engine auto,narrowing,binding --mutation "
      "scan,indexed --threads 1,2");
  EXPECT_THAT(column(runs, "mutation"),
              ElementsAre("scan", "scan", "scan", "scan", "indexed", "indexed", "indexed", "indexed"));
  EXPECT_THAT(column(runs, "threads"), ElementsAre(1, 2, 1, 2, 1, 2, 1, 2));
  EXPECT_THAT(column(runs, "result"), Each("3 answers"));
  EXPECT_THAT(column(runs_of("configs/gamma/sum.yaml --mutation scan,compiled --schedule auto,fair,maximal"),
                     "schedule"),
              ElementsAre("fair", "maximal", "auto"));
}

TEST(Bench, FitsTheGrowthOfASweep) {
  const json growth =
      bench("configs/gamma/sum.yaml --mutation indexed --set n=100,1000,10000 --json").json()["growth"];
  ASSERT_EQ(growth.size(), 1U);
  EXPECT_EQ(growth[0]["parameter"], "n");
  EXPECT_NEAR(growth[0]["mutations"]["rate"].get<double>(), 1, 0.05);
  EXPECT_EQ(growth[0]["seconds"]["points"], 3);
}

TEST(Bench, SetsAGoalsVariablesAndAProgramsConstants) {
  EXPECT_THAT(
      column(runs_of("configs/acrwl/queens.acrwl --goal 'queens(n) == b' --set n=4,5 --all --mutation scan"),
             "result"),
      ElementsAre("2 answers", "10 answers"));
  const Scratch scratch;
  const std::string file =
      scratch.write("p.acrwl", "bag -> {[1]}\npick({[x | _]}) -> x\ngoal pick(bag) == x\n");
  EXPECT_THAT(column(runs_of(file + " --set 'bag={[1, 2]},{[1, 2, 3]}' --mutation scan"), "result"),
              ElementsAre("2 answers", "3 answers"));
}

TEST(Bench, MixesKindsOfFileAndPairsPddl) {
  const json runs = runs_of(
      "configs/planner/ferry-problem.pddl configs/gamma/sum.yaml configs/planner/ferry-domain.pddl "
      "configs/acrwl/coin.acrwl --mutation indexed --set n=5,6");
  EXPECT_THAT(column(runs, "kind"), ElementsAre("plan", "gamma", "gamma", "solve"));
  EXPECT_EQ(runs[0]["domain"], "configs/planner/ferry-domain.pddl");
}

TEST(Bench, ExploringCountsTheSameSituationsEveryWay) {
  EXPECT_THAT(column(runs_of("configs/planner/sussman.yaml --explore --engine auto,narrowing"), "states"),
              Each(22));
}

TEST(Bench, PeakMemoryIsTheCellsOwn) {
  const json runs = runs_of("configs/gamma/sum.yaml --mutation indexed --set n=200000,10");
  EXPECT_GT(runs[0]["peak_memory"].get<double>(), runs[1]["peak_memory"].get<double>() + 5e6);
}

TEST(Bench, ACellAtALimitIsMarkedAndTheRestGoOn) {
  const std::string sweep = "configs/gamma/primes.yaml --mutation scan --set n=3000000,10 ";
  for (const auto& [limit, status] :
       {std::pair("--timeout 0.4", "time"), std::pair("--max-memory 100M", "memory")}) {
    const json runs = runs_of(sweep + limit);
    EXPECT_THAT(column(runs, "status"), ElementsAre(status, "ok"));
    EXPECT_TRUE(runs[0]["seconds"].is_null());
  }
  const Outcome none = bench("configs/gamma/primes.yaml --max-steps 3");
  EXPECT_EQ(none.status, 3);
  EXPECT_THAT(none.out, HasSubstr("step limit"));
}

TEST(Bench, ResultsMayDifferUnlessTheProgramIsSaidToBeConfluent) {
  const Scratch scratch;
  const std::string command =
      scratch.write("p.yaml", "reactions: {r: {replace: [x, y], by: 2 * x + y}}\nmultiset: 1..30\n") +
      " --mutation scan --schedule fair,random";
  const Outcome allowed = bench(command);
  EXPECT_EQ(allowed.status, 0);
  EXPECT_THAT(allowed.err, HasSubstr("may depend on the order of reactions"));
  const Outcome refused = bench(command + " --confluent --json");
  EXPECT_EQ(refused.status, 1);
  EXPECT_EQ(refused.json()["status"], "disagreed");
  EXPECT_THAT(refused.err, HasSubstr("the cells disagree on the stable multiset"));
}

TEST(Bench, AProgramThatFailsSpoilsOnlyItsCells) {
  const Scratch scratch;
  const std::string file = scratch.write(
      "p.yaml", "parameters: {d: 1}\nreactions: {r: {replace: [x, y], by: x / d}}\nmultiset: [4, 4]\n");
  const Outcome outcome = bench(file + " --set d=0,2 --mutation scan,indexed --json");
  EXPECT_EQ(outcome.status, 4);
  EXPECT_THAT(column(outcome.json()["runs"], "status"), ElementsAre("error", "error", "ok", "ok"));
  EXPECT_THAT(column(outcome.json()["errors"], "line"), ElementsAre(2));
}

TEST(Bench, AnInterruptKeepsTheFinishedCells) {
  const Outcome outcome = shell(
      "timeout --preserve-status -s INT 3 retort bench --warmup 0 --repeats 1 configs/gamma/primes.yaml "
      "--mutation swap --set n=10,1000000 --timeout 60 --json");
  EXPECT_EQ(outcome.status, 130);
  EXPECT_THAT(column(outcome.json()["runs"], "result"), ElementsAre("4 elements"));
}

TEST(Bench, WritesCsvThatKeepsNamesAsText) {
  const Scratch scratch;
  scratch.write("=a,b.yaml", read_file(project_path("configs/gamma/sum.yaml")));
  const Outcome outcome =
      shell("cd " + scratch.path() +
            " && retort bench =a,b.yaml --mutation scan --set n=7 --threads 1 --format csv");
  EXPECT_THAT(outcome.out,
              testing::StartsWith("file,n,mutation,engine,schedule,threads,method,status,seconds,"));
  EXPECT_THAT(outcome.out, HasSubstr("\n\"'=a,b.yaml\",7,scan,auto,fair,1,store,ok,0."));
}

TEST(Bench, ShowsAProgressBarOnATerminal) {
  const Outcome outcome = shell(
      "script -qec 'retort bench configs/gamma/primes.yaml --mutation swap "
      "--set n=10,100000 --timeout 1.4' /dev/null");
  EXPECT_THAT(outcome.out, HasSubstr("[##########          ] 2/2 swap"));
}

TEST(Bench, RefusesBadInputBeforeMeasuring) {
  const Scratch scratch;
  const std::string sum = "configs/gamma/sum.yaml ";
  const std::vector<std::pair<std::string, std::string>> cases{
      {sum + "--mutation scna", "did you mean 'scan'?"},
      {sum + "--engine fast", "unknown engine 'fast'"},
      {sum + "--threads 1,0", "--threads takes a whole number from 1"},
      {sum + "--threads 1,,2", "lacks one"},
      {sum + "--set m=1", "no file has a parameter 'm' (they have n)"},
      {sum + "--set n=1 --set n=2", "is set twice"},
      {sum + "--set 'n=1,2+'", "--set:1:"},
      {sum + "--goal 'f == x'", "--goal is for ACRWL programs"},
      {sum + "--input -", "must be a regular file"},
      {sum + "missing.yaml", "missing.yaml"},
      {sum + scratch.write("bad.acrwl", "f -> g(1)\ngoal f == x\n"), "bad.acrwl:1:6: error"},
      {"configs/planner/ferry-domain.pddl", "name a problem file too"},
      {"configs/planner/ferry-problem.pddl", "name its domain file too"},
      {"configs/acrwl/coin.acrwl --mutation compiled", "has no compiled path"},
  };
  for (const auto& [arguments, cause] : cases) {
    const Outcome outcome = bench(arguments);
    EXPECT_EQ(outcome.status, 2) << arguments;
    EXPECT_THAT(outcome.err, HasSubstr(cause));
    EXPECT_EQ(outcome.out, "");
  }
}

}  // namespace
}  // namespace retort::test
