// `retort solve`: the answers to a goal.

#include "cli/main/commands.hpp"
#include "cli/solve/answers.hpp"
#include "engine/program/elaborate.hpp"
#include "engine/program/printer.hpp"
#include "engine/search/narrowing.hpp"
#include "engine/syntax/parser.hpp"
#include "theories/catalogue/compile.hpp"

namespace retort::cli {
namespace {

constexpr std::uint64_t default_answers = 10;

Goal goal_of(Invocation& invocation, const Program& program) {
  if (const auto text = invocation.arguments.text("--goal"))
    return elaborate_goal(
        program, syntax::parse_expressions(Excerpt(invocation.context.sources.add_bytes("--goal", *text))));
  if (program.goal) return *program.goal;
  refuse({}, "'" + invocation.arguments.operands.front() +
                 "' has no goal: add a line 'goal f(1) == x', or give --goal");
}

SolveResult narrow(Invocation& invocation, const Program& program, const Goal& goal, const AnswerSink& sink) {
  const std::string search = invocation.arguments.choice("--search", {"fair", "dfs", "bfs"});
  NarrowingOptions options{invocation.strategy(), search == "fair"  ? Search::fair
                                                  : search == "dfs" ? Search::dfs
                                                                    : Search::bfs};
  if (invocation.arguments.has("--trace")) {
    options.trace = [&](const Rule& rule, std::size_t depth) {
      invocation.say("[" + std::to_string(depth) + "] " + print(program, rule));
    };
  }
  return solve_by_narrowing(program, goal, options, invocation.context, sink);
}

ExitCode run_solve(Invocation& invocation) {
  const Arguments& arguments = invocation.arguments;
  arguments.exclude("--answers", "--all");
  const auto wanted = arguments.has("--all")
                          ? std::nullopt
                          : std::optional(arguments.count("--answers", 1).value_or(default_answers));
  const auto program =
      compile(invocation.context.sources.load(arguments.operands.front()), invocation.context);
  const Goal goal = goal_of(invocation, *program);
  invocation.report_warnings();
  AnswerPrinter printer(invocation, *program, goal, wanted);
  return printer.finish(
      narrow(invocation, *program, goal, [&](const Answer& answer) { return printer.take(answer); }));
}

}  // namespace

Command solve_command() {
  return {.name = "solve",
          .summary = "Solve a goal over an ACRWL program",
          .example = "retort solve configs/acrwl/blocks.acrwl --answers 1",
          .operands = "PROGRAM.acrwl",
          .options = {{"--goal", "GOAL", "The goal, in place of the file's own"},
                      {"--answers", "N", "Stop after N answers (default: 10)"},
                      {"--all", "", "Find every answer"},
                      {"--search", "ORDER", "fair (default), dfs or bfs"},
                      mutation_option(),
                      {"--trace", "", "Print each rule as it is applied"}},
          .run = run_solve};
}

}  // namespace retort::cli
