// `--engine narrowing`, `binding` and `lncec`: the translated program's goal, on a general solver.

#include "engine/language/terms/walk.hpp"
#include "engine/solve.hpp"
#include "gamma/methods.hpp"
#include "gamma/results.hpp"

namespace retort::gamma {
namespace {

std::vector<Counted> count_elements(Term canonical_multiset) {
  std::vector<Counted> counted;
  for (const Term element : unchain(builtin::multiset_cons, canonical_multiset).items) {
    if (counted.empty() || counted.back().element != element) counted.push_back({element, 0});
    ++counted.back().count;
  }
  return counted;
}

/// A solver says which rule failed, but not on which elements.
[[noreturn]] void report_failed_rule(const Translation& translation, const Error& error) {
  const Diagnostic& cause = error.diagnostics().front();
  for (const Stage& stage : translation.stages) {
    for (std::size_t i = 0; i < stage.reactions.size(); ++i) {
      const Diagnostic rule(stage.reactions[i].rule->span, {});
      if (rule.file == cause.file && rule.line == cause.line && rule.column == cause.column)
        report_failure(translation, stage.origins, {i, {}, error});
    }
  }
  throw Error(error.kind(), error.diagnostics());
}

}  // namespace

Outcome solve_stages(const Translation& translation, Contents contents, const RunOptions& options,
                     Context& context) {
  Outcome outcome{.engine = name_of(options.engine)};
  Results results(translation, context.budget);
  const AnswerSink sink = [&](const Answer& answer) {
    if (!answer.waiting.empty() || !answer.values.front().is_value())
      fail_running({}, "a function of the program leaves a variable unbound, so its result is no element");
    results.add(count_elements(answer.values.front()));
    return options.all;
  };
  try {
    const Goal goal = translation.goal(
        contents, options.all ? &StepFunctions::explore : &StepFunctions::settle, context.budget);
    const SolveResult result =
        solve_goal(*translation.program, goal, {strategy_of(options), options.engine}, context, sink);
    outcome.finished = result.status != SolveResult::Status::limit;
    outcome.counters = result.counters;
  } catch (const Stopped& stopped) {
    context.budget.stop(stopped.reason);
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::runtime) throw;
    report_failed_rule(translation, error);
  }
  outcome.multisets = std::move(results).take();
  // A solver shows nothing between the first multiset and the last.
  if (!options.all && outcome.multisets.empty())
    outcome.multisets.push_back(as_result(translation, std::move(contents), context));
  return outcome;
}

}  // namespace retort::gamma
