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
  const Outcome outcome = converse("help\nexit\ntrue\nlength\ntwice(x) = x + x\n");
  EXPECT_EQ(outcome.out, "");
  for (const char* advice : {"':help'?", "':quit'?", "'True'?", "takes 1 argument", "f(x) -> e"})
    EXPECT_THAT(outcome.err, HasSubstr(advice));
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

/// Drives the prompt through a terminal: sends each input once the text before it has appeared.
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
}

}  // namespace
}  // namespace retort::test
