// `retort solve`: the answers to a goal.

#include <algorithm>

#include "cli/options/commands.hpp"
#include "cli/report/solve_page.hpp"
#include "cli/solve/answers.hpp"
#include "cli/solve/denote.hpp"
#include "cli/solve/proofs.hpp"
#include "cli/solve/solver.hpp"
#include "engine/language/elaboration/elaborate.hpp"
#include "engine/language/syntax/parser.hpp"
#include "theories/compile.hpp"

namespace retort::cli {
namespace {

constexpr std::uint64_t default_answers = 10;

Goal goal_of(Invocation& invocation, Program& program) {
  if (const auto text = invocation.arguments.text("--goal")) {
    Context& context = invocation.context;
    Goal goal = elaborate_goal(program,
                               syntax::parse_expressions(Excerpt(context.sources.add_bytes("--goal", *text))),
                               context.budget, &context.diagnostics);
    warn_of_slips(goal, context.diagnostics);
    return goal;
  }
  if (program.goal) return *program.goal;
  refuse({}, "'" + invocation.arguments.operands.front() +
                 "' has no goal: add a line 'goal f(1) == x', or give --goal");
}

void check_options(const Arguments& arguments) {
  arguments.exclude("--answers", "--all");
  for (const char* option : {"--goal", "--answers", "--all", "--proof", "--brc", "--engine", "--search",
                             "--trace", "--brief", "--report"})
    arguments.exclude("--denote", option);
  if (arguments.has("--depth") && !arguments.has("--denote")) refuse({}, "--depth goes with --denote EXPR");
}

ExitCode print_answers(Invocation& invocation, Program& program) {
  const Arguments& arguments = invocation.arguments;
  const auto wanted = arguments.has("--all")
                          ? std::nullopt
                          : std::optional(arguments.count("--answers", 1).value_or(default_answers));
  Solver solver(invocation);
  const Goal goal = goal_of(invocation, program);
  invocation.report_warnings();
  SolvePage page(invocation, program, goal);
  solver.trace_to(page);
  AnswerPrinter printer(invocation, program, goal, wanted);
  std::optional<ProofPrinter> prover;
  if (arguments.has("--proof") || arguments.has("--brc"))
    prover.emplace(invocation, program, goal, solver.strategy());

  SolveResult result = solver.solve(program, goal, invocation.context, [&](const Answer& answer) {
    page.add(answer);
    const bool wants_more = printer.take(answer);
    if (!prover || !answer.waiting.empty()) return wants_more;
    prover->prove(answer);
    return wants_more && (prover->has_proved_all() || !invocation.context.budget.stopped());
  });
  page.write(result);
  if (!prover || prover->has_proved_all()) return printer.finish(result);
  if (invocation.context.budget.stopped()) result.status = SolveResult::Status::limit;
  return std::max(printer.finish(result), ExitCode::limit);
}

ExitCode run_solve(Invocation& invocation) {
  check_options(invocation.arguments);
  Context& context = invocation.context;
  const bool denotes = invocation.arguments.has("--denote");
  invocation.begin_list(denotes ? "values" : "answers");
  const auto program = invocation.abandonably(
      [&] { return compile(context.sources.load(invocation.arguments.operands.front()), context); });
  return denotes ? print_denotation(invocation, *program) : print_answers(invocation, *program);
}

}  // namespace

Command solve_command() {
  std::vector<Option> options = Solver::options();
  options.insert(options.begin(), {{"--goal", "GOAL", "The goal, in place of the file's own"},
                                   {"--answers", "N", "Stop after N answers (default: 10)"},
                                   {"--all", "", "Find every answer"}});
  options.insert(
      options.end(),
      {{"--proof", "", "Print a checked GORC proof of each answer"},
       {"--brc", "", "Print those proofs in the calculus BRC"},
       report_option("the answers and, with --trace, the derivation"),
       {"--denote", "EXPR", "List the expression's greatest partial values, and solve nothing"},
       {"--depth", "N", "With --denote: unfold at most N calls inside one another (default: 10)"}});
  return {.name = "solve",
          .summary = "Solve a goal over an ACRWL program",
          .example = "retort solve configs/acrwl/blocks.acrwl --answers 1",
          .operands = "PROGRAM.acrwl",
          .options = std::move(options),
          .run = run_solve};
}

}  // namespace retort::cli
