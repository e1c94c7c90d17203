#include "cli/solve/solver.hpp"

#include <fmt/format.h>

#include "cli/report/solve_page.hpp"
#include "engine/language/program/printer.hpp"
#include "engine/language/terms/collector.hpp"
#include "engine/narrowing/search/advice.hpp"
#include "theories/reactions/loops/reaction_loops.hpp"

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

/// These options are about the machine's own work, or need a proof by its rules.
bool keeps_to_machine(const Arguments& arguments) {
  return std::ranges::any_of(std::array{"--mutation", "--trace", "--proof", "--brc"},
                             [&](const char* option) { return arguments.has(option); });
}

void report_loops(std::span<const LoopReport> reports, Json& stats) {
  bool has_compiled = false;
  bool has_store = false;
  stats.erase("loops");
  for (const LoopReport& report : reports) {
    has_compiled = has_compiled || report.engine.starts_with("compiled");
    has_store = has_store || report.engine.ends_with("store");
    Json& entry = stats["loops"][report.function];
    entry["engine"] = report.engine;
    if (!report.reason.empty()) entry["reason"] = report.reason;
    if (report.runs == 0) continue;
    entry["runs"] = report.runs;
    entry["fired"] = report.fired;
    entry["seconds"] = report.seconds;
  }
  stats["engine"] = fmt::format("{}{}{}", has_compiled ? "compiled and " : "", has_store ? "store and " : "",
                                name_of(Engine::narrowing));
}

}  // namespace

std::vector<Option> Solver::options() {
  return {engine_option(),
          choice_option("--search", "The order of the alternatives", search_names),
          mutation_option(),
          {"--trace", "", "Print each rule as it is applied"},
          {"--brief", "", "With --trace on a calculus: one line for each derived step"}};
}

Solver::Solver(Invocation& invocation)
    : invocation_(invocation),
      engine_(invocation.engine()),
      search_(invocation.arguments.choice<Search>("--search", search_names)),
      uses_reactions_(engine_ == Engine::automatic && !keeps_to_machine(invocation.arguments)),
      strategy_(&invocation.strategy()) {
  if (engine_ == Engine::automatic) engine_ = Engine::narrowing;
  invocation.stats["engine"] = name_of(engine_);
  invocation.stats["mutation"] = invocation.arguments.text("--mutation").value_or("indexed");
  if (invocation.arguments.has("--brief") && !(is_calculus(engine_) && invocation.arguments.has("--trace")))
    refuse({}, "--brief goes with --trace, and --engine lncec or binding");
  if (is_calculus(engine_) && search_ != Search::fair)
    invocation.context.diagnostics.warn(
        {}, fmt::format("--engine {} has only a fair search, so it runs that and not {}", name_of(engine_),
                        *invocation.arguments.text("--search")));
}

SolveResult Solver::solve(const Program& program, const Goal& goal, Context& context,
                          const AnswerSink& sink) const {
  SolveOptions options{*strategy_, engine_, search_};
  if (invocation_.arguments.has("--trace")) {
    options.traces_briefly = invocation_.arguments.has("--brief");
    options.trace_rule = [&](const MachineStep& step) {
      if (step.rule != nullptr)
        invocation_.say(fmt::format("[{}] {}", step.open_choices, print(program, *step.rule)));
      if (page_ != nullptr) page_->add(step);
    };
    options.trace_goal = [&](const DerivedGoal& derived) {
      invocation_.say(trace_line(derived));
      if (page_ != nullptr) page_->add(derived);
    };
  }
  if (is_calculus(engine_)) context.budget.enter_phase("deriving", "rules");
  options.on_repeats = [&] {
    suggest_tabling(program, goal, invocation_.context.diagnostics);
    invocation_.report_warnings();
  };
  // The machine finds answers in batches, and each batch is written out at once.
  const auto flush = options.after_answers = [&] { invocation_.output.flush(); };
  const TermStoreUser user(program.terms);
  std::optional<ReactionLoops> loops;
  if (uses_reactions_)
    options.delegate =
        &loops.emplace(program, goal, LoopOptions{search_, context.workers.count()}, context.budget);
  const SolveResult result = solve_goal(program, goal, options, context, [&](const Answer& answer) {
    try {
      const bool wants_more = sink(answer);
      if (is_calculus(engine_) || !wants_more) flush();
      return wants_more;
    } catch (...) {
      flush();
      throw;
    }
  });
  if (loops) report_loops(loops->reports(), invocation_.stats);
  return result;
}

}  // namespace retort::cli
