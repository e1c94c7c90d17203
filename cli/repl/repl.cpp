// `retort repl`: goals and expressions at a prompt.

#include "cli/options/commands.hpp"
#include "cli/repl/interruption.hpp"
#include "cli/repl/session.hpp"

namespace retort::cli {
namespace {

ExitCode run_repl(Invocation& invocation) {
  if (invocation.wants_json()) refuse({}, "'repl' prints no JSON: use 'retort solve --json'");
  invocation.progress.end();  // It would be drawn over the prompt.
  const Interruption at_the_prompt(invocation.context.budget);
  Session session(invocation);
  invocation.report_warnings();
  return session.run();
}

}  // namespace

Command repl_command() {
  std::vector<Option> options = Solver::options();
  options.insert(options.begin(), {"--answers", "N", "Print N answers at a time (default: 1)"});
  options.push_back({"--json", "", "Not for this command"});
  return {.name = "repl",
          .summary = "Try goals and expressions at a prompt",
          .example = "retort repl configs/acrwl/select.acrwl",
          .operands = "[PROGRAM.acrwl]",
          .fewest_operands = 0,
          .options = std::move(options),
          .run = run_repl};
}

}  // namespace retort::cli
