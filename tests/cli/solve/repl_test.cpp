#include <gmock/gmock.h>

#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

namespace retort::test {
namespace {

using testing::HasSubstr;

Outcome converse(const std::string& lines, const std::string& arguments = "configs/acrwl/coin.acrwl") {
  const Scratch scratch;
  return retort("repl " + arguments + " < " + scratch.write("input", lines));
}

TEST(Repl, GivesMoreAnswersOnRequest) {
  EXPECT_EQ(converse("double(coin) == r\n").out, "r = 0\n");
  const Outcome outcome = converse("double(coin) == r\n:type coin\n;\n;\n;\n");
  EXPECT_EQ(outcome.out, "r = 0\ncoin : Int\nr = 2\n");
  EXPECT_THAT(outcome.err, HasSubstr("no more answers\nno goal has more answers\n"));
  EXPECT_EQ(converse("xs ++ _ == [1, 2, 3]\n:more 2\ncoin\n:all").out,
            "xs = []\nxs = [1]\nxs = [1, 2]\n0\n1\n");
  EXPECT_EQ(converse("coin", "configs/acrwl/coin.acrwl --answers 5 --engine lncec").out, "0\n1\n");
}

TEST(Repl, EvaluatesAndTypesExpressions) {
  EXPECT_EQ(converse("6 * 7\r\n\n-- a comment\nhead(xs)\n:t [1] ++ xs\n:t head\n:q\n1\n", "").out,
            "42\n_1 where xs = [_1 | _2]\n[1] ++ xs : List(Int)\nhead : (List(a)) -> a\n");
}

TEST(Repl, GoesOnAfterErrorsAndLimits) {
  const Outcome outcome =
      converse("coin +\n1 / 0\n:lod\nf(x, x) -> 1\n:load none.acrwl\nlength(xs) == -1\ncoin\n",
               "configs/acrwl/coin.acrwl --max-steps 500");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.out, "0\n");
  for (const char* cause :
       {"<input>:1:7", "division by zero", "':load'?", "linear", "none.acrwl", "step limit"})
    EXPECT_THAT(outcome.err, HasSubstr(cause));
}

TEST(Repl, SaysWhatALoneNameMayHaveMeant) {
  const Outcome outcome = converse("browse\nq\ntrue\nlength\ntwice(x) = x + x\n");
  EXPECT_EQ(outcome.out, "");
  for (const char* advice : {"':browse'?", "':quit'?", "'True'?", "takes 1 argument", "f(x) -> e"})
    EXPECT_THAT(outcome.err, HasSubstr(advice));
}

TEST(Repl, KnowsHelpAndQuitWithoutAColon) {
  for (const std::string word : {"help", "?", "Help", "help()"})
    EXPECT_THAT(converse(word + "\n").out, HasSubstr(":replace RULE")) << word;
  for (const std::string word : {"quit", "exit", "exit()", ":q", ":exit"})
    EXPECT_EQ(converse("1\n" + word + "\n2\n").out, "1\n") << word;
  EXPECT_EQ(converse("quit -> 7\nquit\nhelp -> 8\nhelp\n").out, "7\n8\n");
}

TEST(Repl, TakesLambdasAndLet) {
  EXPECT_EQ(
      converse("map(\\x -> x * x, [1, 2])\nlet y = coin in y + y == n\n;\nplus(1)\n:t \\x, _ -> [x]\n").out,
      "[1, 4]\nn = 0\nn = 2\nplus(1)\n\\x, _ -> [x] : (a, b) -> List(a)\n");
}

TEST(Repl, JoinsTheLinesOfOneRuleOrGoal) {
  const Outcome outcome = converse(
      "data T = A\n  | B\nsign(n) -> if n < 0 then A\n  -- otherwise\n\n  else B\n"
      "half(n)\n  -> m\n  <== n % 2 == 0,\n      n / 2 == m\nhalf(3)\n(sign(1),\n  half(4)\n)\n"
      "let a = 1\n  in a\n  6 * 7\n");
  EXPECT_EQ(outcome.out, "(B, 2)\n1\n42\n");
  EXPECT_EQ(outcome.err, "loaded configs/acrwl/coin.acrwl\nno value\n");
}

TEST(Repl, AmendsARuleWhoseConditionComesLate) {
  EXPECT_EQ(
      shell("(echo 'f(x) -> x'; sleep 1; printf '%s\\n' '  <== x > 0' 'f(-1)' 'f(1)' :all) | retort repl")
          .out,
      "1\n");
}

TEST(Repl, TakesABlockAtOnce) {
  EXPECT_EQ(converse(":{\nev(n) -> n == 0 or od(n - 1)\nod(n) -> n != 0 and ev(n - 1)\n:}\nev(3)\n").out,
            "False\n");
  EXPECT_THAT(converse(":{\nf -> 1\n").err, HasSubstr("before the ':}'"));
}

TEST(Repl, ReplacesAndForgetsFunctions) {
  EXPECT_EQ(converse("coin -> 5\ncoin\n:all\n:replace coin -> 7\ncoin -> 8\n2 * coin\n:all\n").out,
            "0\n1\n5\n14\n16\n");
  EXPECT_EQ(
      converse("f : (Int) -> Int\nf(x) -> x\n:replace f(x) -> x\n:t f\n:replace f(x, y) -> y\n:t f\n").out,
      "f : (Int) -> Int\nf : (a, b) -> b\n");
  EXPECT_EQ(converse(":replace double -> 9\ndouble\n").out, "9\n") << "only the file's goal uses it";
  const Outcome outcome =
      converse(":replace plus -> 1\n:forget cion\n:forget double\nf -> plus(1, 1)\n:forget plus\n:browse\n");
  EXPECT_EQ(outcome.out, "coin : Int\nplus : (Int, Int) -> Int\nf : Int\n");
  for (const char* cause : {"takes 0 arguments", "nothing was forgotten", "did you mean 'coin'?"})
    EXPECT_THAT(outcome.err, HasSubstr(cause));
}

TEST(Repl, SaysThatNothingWasReplaced) {
  const Outcome outcome = converse("data C = R | G\nf(R) -> 1\n:replace data C = G | B\nR\n");
  EXPECT_EQ(outcome.out, "R\n");
  EXPECT_THAT(outcome.err, HasSubstr("nothing was replaced"));
}

TEST(Repl, TracesNoRuleForAFunctionsName) {
  EXPECT_EQ(
      converse("sq(x) -> x * x\non(f) -> f(2)\n:trace on(sq)\n:trace on(max(1))\n", "").err,
      "[0] on(f) -> f(2)\n[0] sq(x) -> x * x\n[0] on(f) -> f(2)\n[0] max(x, y) -> if x >= y then x else y\n");
}

TEST(Repl, LetsTabledComeBeforeTheRules) {
  EXPECT_THAT(converse("tabled f\nf(x) -> plus(x)\n").err,
              testing::AllOf(HasSubstr("tabled once it has"), HasSubstr("'f' is tabled")));
}

TEST(Repl, SetsOptions) {
  EXPECT_EQ(converse(":set answers all\ncoin\n:set answers=default\ncoin\n").out, "0\n1\n0\n");
  const Outcome outcome = converse(
      ":set engine lncec\n:set search none\n:set serch dfs\n:set answers 0\n:set --max-steps 50\n"
      "length(xs) == -1\n:set\n",
      "--timeout 60");
  for (const char* line :
       {"answers     1\n", "engine      lncec\n", "search      fair\n", "timeout     60\n"})
    EXPECT_THAT(outcome.out, HasSubstr(line));
  for (const char* cause : {"not 'none'", "did you mean 'search'?", "from 1 up", "step limit"})
    EXPECT_THAT(outcome.err, HasSubstr(cause));
}

TEST(Repl, TracesOneGoalOrAll) {
  const Outcome outcome = converse(":trace double(1)\n2 + 2\n:trace\ncoin\n:trace off\nabs(1)\n");
  EXPECT_EQ(outcome.out, "2\n4\n0\n1\n");
  EXPECT_THAT(outcome.err,
              testing::ContainsRegex("double\\(x\\) -> .*tracing is on\n.*coin -> 0\ntracing is off\n$"));
}

TEST(Repl, TakesDeclarationsUntilItReloads) {
  const Outcome outcome =
      converse("data T = T(Int)\nwrap(x) -> T(x)\nwrap(coin)\n:reload\nwrap(1)\n:browse\n");
  EXPECT_EQ(outcome.out, "T(0)\ncoin : Int\nplus : (Int, Int) -> Int\ndouble : (Int) -> Int\n");
  EXPECT_THAT(outcome.err, HasSubstr("unknown function 'wrap'"));
}

TEST(Repl, RefusesABadProgramInAScript) {
  EXPECT_EQ(converse("1\n", "none.acrwl").status, 2);
  EXPECT_EQ(converse("1\n", "--json").status, 2);
}

/// Drives the prompt through a terminal: sends each input once the text before it has appeared. A Ctrl-C that
/// comes while the prompt is still being drawn is lost, so it is pressed again if nothing happens.
constexpr const char* terminal_driver = R"(
import os, pty, select, sys
pid, terminal = pty.fork()
if pid == 0:
    os.execvp("retort", ["retort", "repl", sys.argv[1]])
seen = b""
for keys, awaited in zip(sys.argv[2::2], sys.argv[3::2]):
    if keys == "EDIT":
        open(sys.argv[1], "a").write("spare -> 77\n")
    else:
        os.write(terminal, keys.encode().decode("unicode_escape").encode())
    for text in awaited.encode().split(b"..."):
        while text not in seen:
            if keys == r"\x03" and not select.select([terminal], [], [], 2)[0]:
                os.write(terminal, b"\x03")
            if not select.select([terminal], [], [], 30)[0]:
                os.kill(pid, 9)
                sys.exit(f"no {text} in {seen}")
            seen += os.read(terminal, 4096)
        seen = seen.split(text, 1)[1] if text else seen
os.write(terminal, b":quit\r")
sys.exit(os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))
)";

TEST(Repl, CompletesRemembersAndSurvivesCtrlC) {
  const Scratch scratch;
  const std::string drive =
      "XDG_STATE_HOME=" + scratch.path("state") + " TERM=xterm python3 " +
      scratch.write("drive.py", terminal_driver) + " " +
      scratch.write("p.acrwl", "triple(x) -> 3 * x\nspin -> 123\nspin -> 456\nspin -> spin\n") +
      " '' 'retort> ' ";
  const Outcome first =
      shell(drive + R"('spin\r' '123...retort> ' ':all\r' 456 '\x03' 'interrupt...retort> ' )"
                    R"(EDIT '' ':rel\t\r' 'loaded...retort> ' 'spar\t\r' '77...retort> ' )"
                    R"('tri\t(111)\r' '333...retort> ')");
  EXPECT_EQ(first.status, 0) << first.err;
  const Outcome second = shell(drive + R"('\x1b[A\x1b[A\r' '333...retort> ')");
  EXPECT_EQ(second.status, 0) << second.err;
  const Outcome lines =
      shell(drive + R"('f(x) ->\r' '    .' 'x + 1000\r' 'retort> ' '<== x > 0\r' 'retort> ' )"
                    R"('f(0)\r' 'no value...retort> ' 'f(1,\r' '    .' '\x03' 'retort> ' )"
                    R"('f(1)\r' '1001...retort> ' 'triple(y) -> y\r' ':replace RULE...retort> ' )"
                    R"(':set eng\t ln\t\r' 'retort> ' ':set\r' 'engine      lncec...retort> ')");
  EXPECT_EQ(lines.status, 0) << lines.err;
}

}  // namespace
}  // namespace retort::test
