#include "cli/solve/solver.hpp"

#include <fmt/core.h>

#include "cli/report/solve_page.hpp"
#include "engine/calculi/calculi.hpp"
#include "engine/program/printer.hpp"
#include "theories/multiset/strategies/strategies.hpp"

namespace retort::cli {
namespace {

std::string trace_line(const DerivedGoal& goal) {
  std::string place = std::to_string(goal.number);
  if (goal.parent) place += fmt::format(" from {}", *goal.parent);
  const bool speaks_for_itself =
      goal.outcome == DerivedGoal::Outcome::open || goal.outcome == DerivedGoal::Outcome::failed;
  const std::string remark = speaks_for_itself ? "" : fmt::format("  ({})", describe(goal.outcome));
  return fmt::format("{:<12} {:<25}  {}{}", place, goal.rule, goal.text, remark);
}

const MutationStrategy& strategy_of_calculi() {
  static const StrategyRegistry strategies;
  return strategies.find(calculus_mutation);
}

}  // namespace

std::vector<Option> Solver::options() {
  return {engine_option(),
          {"--search", "ORDER", "fair (default), dfs or bfs"},
          mutation_option(),
          {"--trace", "", "Print each rule as it is applied"}};
}

Solver::Solver(Invocation& invocation)
    : invocation_(invocation),
      engine_(invocation.arguments.choice("--engine", {"auto", "narrowing", "binding", "lncec"})),
      search_(invocation.arguments.choice("--search", {"fair", "dfs", "bfs"})),
      strategy_(&invocation.strategy()) {
  if (engine_ == "auto") engine_ = "narrowing";
  const std::optional<std::string> mutation = invocation.arguments.text("--mutation");
  invocation.stats["engine"] = engine_;
  invocation.stats["mutation"] = engine_ == "narrowing" ? mutation.value_or("indexed") : calculus_mutation;
  if (engine_ == "narrowing") return;

  strategy_ = &strategy_of_calculi();
  Diagnostics& diagnostics = invocation.context.diagnostics;
  if (mutation && *mutation != calculus_mutation)
    diagnostics.warn({}, fmt::format("--engine {} mutates by the axioms themselves, so it runs {} and not {}",
                                     engine_, calculus_mutation, *mutation));
  if (search_ != "fair")
    diagnostics.warn(
        {}, fmt::format("--engine {} has only a fair search, so it runs that and not {}", engine_, search_));
}

SolveResult Solver::solve(const Program& program, const Goal& goal, Context& context,
                          const AnswerSink& sink) const {
  return engine_ == "narrowing" ? narrow(program, goal, context, sink) : derive(program, goal, context, sink);
}

SolveResult Solver::narrow(const Program& program, const Goal& goal, Context& context,
                           const AnswerSink& sink) const {
  NarrowingOptions options{*strategy_, search_ == "fair"  ? Search::fair
                                       : search_ == "dfs" ? Search::dfs
                                                          : Search::bfs};
  if (invocation_.arguments.has("--trace")) {
    options.trace = [&](const Rule& rule, std::size_t depth) {
      invocation_.say(fmt::format("[{}] {}", depth, print(program, rule)));
      if (page_ != nullptr) page_->add(rule, depth);
    };
  }
  return solve_by_narrowing(program, goal, options, context, sink);
}

SolveResult Solver::derive(const Program& program, const Goal& goal, Context& context,
                           const AnswerSink& sink) const {
  CalculusOptions options{*strategy_, engine_ == "lncec" ? Calculus::lncec : Calculus::binding};
  if (invocation_.arguments.has("--trace"))
    options.trace = [&](const DerivedGoal& derived) {
      invocation_.say(trace_line(derived));
      if (page_ != nullptr) page_->add(derived);
    };
  context.budget.enter_phase("deriving", "rules");
  return solve_by_calculus(program, goal, options, context, sink);
}

}  // namespace retort::cli
