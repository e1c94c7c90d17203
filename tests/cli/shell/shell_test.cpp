// What all commands share: usage errors, exit codes, limits, interrupts and output files.

#include <gmock/gmock.h>

#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"
#include "tests/support/text.hpp"

namespace retort::test {
namespace {

using testing::HasSubstr;

struct Shell : testing::Test {
  std::string solve(const std::string& goal) const { return "solve " + program + " --goal '" + goal + "' "; }

  Scratch folder;
  std::string program =
      folder.write("p.acrwl",
                   "from(n) -> [n | from(n + 1)]\nspin(n) -> spin(n)\n"
                   "stuck -> 1\nstuck -> spin(0)\nnumber(n) -> n\nnumber(n) -> number(n + 1)\n");
};

TEST_F(Shell, BadUsageIsExitTwoWithJson) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"solv x", "did you mean 'solve'"},       {"solve", "needs PROGRAM.acrwl"},
      {"solve a b", "one file too many"},       {"solve x --gaol y", "did you mean '--goal'"},
      {"solve x --threads -1", "whole number"}, {"solve x --threads 0", "whole number"},
      {"solve x --timeout soon", "seconds"},    {"solve x --max-memory 5X", "size"},
      {"solve missing.acrwl", "missing.acrwl"}, {solve("1 == 1") + "--mutation swop", "did you mean 'swap'"}};
  for (const auto& [arguments, cause] : cases) {
    const Outcome outcome = retort(arguments + " --json");
    EXPECT_EQ(outcome.status, 2) << arguments;
    EXPECT_THAT(outcome.err, HasSubstr(cause));
    EXPECT_THAT(outcome.json()["errors"][0]["message"].get<std::string>(), HasSubstr(cause));
  }
}

TEST_F(Shell, AfterTwoDashesEveryWordIsAFile) {
  for (const std::string name : {"-p.acrwl", "--json", "--"}) {
    folder.write(name, "goal 1 == x\n");
    EXPECT_EQ(shell("cd " + folder.path() + "; retort solve --all -- " + name).out, "x = 1\n") << name;
  }
  EXPECT_EQ(retort("solve -- --json").out, "");
  EXPECT_THAT(retort("solve --al -- x").err, HasSubstr("has no option --al"));
}

TEST_F(Shell, AValueThatALaterOneReplacesIsNamed) {
  const Outcome outcome = retort(solve("1 == x") + "--goal '2 == x' --seed 1 --seed 1 --all --all");
  EXPECT_EQ(outcome.out, "x = 2\n");
  EXPECT_EQ(
      outcome.err,
      "retort: warning: --goal is given more than once: '2 == x' counts, and '1 == x' does not\n1 answer\n");
  EXPECT_EQ(retort("validate configs/planner/sussman.yaml --plan /dev/null --plan configs/plans/sussman.plan")
                .status,
            2);
}

TEST_F(Shell, ASmallStackIsEnoughForTheDeepestProgram) {
  const std::string deep = folder.write("deep.acrwl", "data N = Z | S(N)\nf -> " + repeated(1990, "S(") +
                                                          "Z" + repeated(1990, ")") + "\ngoal f == _\n");
  for (const std::string& command :
       {"solve " + deep, "solve --threads 9 " + deep, "bench --repeats 1 " + deep})
    EXPECT_EQ(shell("ulimit -s 128; retort " + command).status, 0) << command;
  EXPECT_EQ(
      shell("ulimit -s 128; timeout --preserve-status -k 20 -s INT 0.5 retort repl < <(sleep 2)").status,
      130);
}

TEST_F(Shell, EveryCommandsHelpHasAnExample) {
  const Outcome outcome = shell(
      "for c in $(retort --help | awk '/^  [a-z]+  / {print $1}'); do "
      "retort $c --help | grep -q \"^  retort $c\" && echo ok || echo $c; done | sort -u");
  EXPECT_EQ(outcome.out, "ok\n");
}

TEST_F(Shell, EachLimitSaysWhichItWas) {
  for (const std::string limit : {"--timeout 0.1", "--max-steps 1000", "--max-memory 200M"}) {
    const Outcome outcome = retort(solve("from(0) == xs") + "--json " + limit);
    EXPECT_EQ(outcome.status, 3);
    EXPECT_EQ(outcome.json()["status"], "limit");
    EXPECT_THAT(outcome.err, HasSubstr(limit.substr(0, limit.find(' '))));
  }
}

TEST_F(Shell, ALimitAfterAnAnswerIsAResultUnlessAllWereAskedFor) {
  EXPECT_EQ(retort(solve("stuck == x") + "--max-steps 1000").status, 0);
  EXPECT_EQ(retort(solve("stuck == x") + "--max-steps 1000 --all").status, 3);
}

TEST_F(Shell, AnInterruptPrintsWhatThereWas) {
  const Outcome outcome =
      shell("timeout --preserve-status -s INT 1 retort " + solve("stuck == x") + "--json");
  EXPECT_EQ(outcome.status, 130);
  EXPECT_EQ(outcome.json()["answers"][0]["x"], "1");
}

TEST_F(Shell, AFailedRunLeavesTheOutputFileAlone) {
  const std::string file = folder.write("out/result.txt", "before");
  EXPECT_EQ(retort(solve("1 / 0 == x") + "-o " + file).status, 4);
  EXPECT_EQ(shell("ulimit -f 1; retort " + solve("number(0) == x") + "--answers 5000 -o " + file).status, 2);
  EXPECT_EQ(read_file(file), "before");
  EXPECT_EQ(shell("ls " + folder.path("out")).out, "result.txt\n");
  EXPECT_EQ(retort(solve("1 + 1 == x") + "-o " + file).status, 0);
  EXPECT_EQ(read_file(file), "x = 2\n");
}

TEST_F(Shell, AFullDiskOrAClosedPipeIsNoSuccess) {
  EXPECT_EQ(retort(solve("1 == x") + "> /dev/full").status, 2);
  EXPECT_EQ(shell("set -o pipefail; retort " + solve("number(0) == x") + "--all | head -1").status, 2);
}

TEST_F(Shell, AnInterruptEndsAWaitForAReaderThatTakesNothing) {
  const std::string pipe = folder.path("pipe");
  const Outcome outcome =
      shell("mkfifo " + pipe + "; exec 3<>" + pipe + "; timeout --preserve-status -k 60 -s INT 1 retort " +
            solve("number(0) == x") + "--all >&3");
  EXPECT_EQ(outcome.status, 130);
}

TEST_F(Shell, AKilledRunLeavesNoFile) {
  folder.write("out/kept", "");
  shell("timeout -s KILL 0.5 retort " + solve("spin(0) == x") + "-o " + folder.path("out/result") +
        " --report " + folder.path("out/page.html"));
  EXPECT_EQ(shell("ls " + folder.path("out")).out, "kept\n");
}

TEST_F(Shell, StandardOutputByItsNameIsNotReplaced) {
  const std::string log = folder.write("log", "before\n");
  EXPECT_EQ(retort(solve("1 == x") + "-o /dev/stdout >>" + log).status, 0);
  EXPECT_EQ(read_file(log), "before\nx = 1\n");
}

TEST_F(Shell, AStopWhileReadingGivesOneJsonObject) {
  const std::string rules = numbered(400'000, "f({}) -> [1, 2, 3]", "\n");
  const std::string command = "solve " + folder.write("large.acrwl", rules) + " --goal 'f(0) == x' --json ";
  for (const std::string limit : {"--timeout 0.3", "--max-memory 200M"}) {
    const Outcome outcome = retort(command + limit);
    EXPECT_EQ(outcome.status, 3);
    EXPECT_EQ(outcome.json()["status"], "limit");
    EXPECT_EQ(outcome.json()["answers"], nlohmann::json::array());
  }
}

TEST_F(Shell, ControlCharactersInANameDoNotReachTheTerminal) {
  for (const std::string& file : {folder.write("g.yaml", R"(reactions: {"a\e[2J": {replace: x}})"),
                                  folder.write("p.cbpv", "assume `a\x1b[2J` : Nat\neval return `a\x1b[2J`")})
    EXPECT_THAT(retort("check " + file).out, HasSubstr(R"(a\x1b[2J)"));
}

TEST_F(Shell, ControlCharactersInAFileDoNotReachTheTerminal) {
  const Outcome outcome = retort("check " + folder.write("bad.acrwl", "f -> Nope -- \x1b[2J\n"));
  EXPECT_EQ(outcome.status, 2);
  EXPECT_EQ(outcome.err.find('\x1b'), std::string::npos);
}

}  // namespace
}  // namespace retort::test
