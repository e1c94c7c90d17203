// `--engine narrowing`, `binding` and `lncec`: the translated program's goal, on a general solver.

#include <algorithm>

#include "engine/calculi/calculi.hpp"
#include "engine/search/narrowing.hpp"
#include "engine/terms/walk.hpp"
#include "gamma/running/methods.hpp"

namespace retort::gamma {
namespace {

Contents count_elements(Term canonical_multiset) {
  Contents contents;
  for (const Term element : unchain(builtin::multiset_cons, canonical_multiset).items) {
    if (contents.counted.empty() || contents.counted.back().element != element)
      contents.counted.push_back({element, 0});
    ++contents.counted.back().count;
  }
  return contents;
}

SolveResult solve(const Program& program, const Goal& goal, const RunOptions& options, Context& context,
                  const AnswerSink& sink) {
  const MutationStrategy& strategy = strategy_of(options);
  if (options.engine == Engine::narrowing)
    return solve_by_narrowing(program, goal, {strategy}, context, sink);
  const Calculus calculus = options.engine == Engine::lncec ? Calculus::lncec : Calculus::binding;
  return solve_by_calculus(program, goal, {strategy, calculus}, context, sink);
}

/// A solver says which rule failed, but not on which elements.
[[noreturn]] void report_failed_rule(const Translation& translation, const Error& error) {
  const Diagnostic& cause = error.diagnostics().front();
  for (const Stage& stage : translation.stages) {
    for (std::size_t i = 0; i < stage.reactions.size(); ++i) {
      const Diagnostic rule(stage.reactions[i].rule->span, {});
      if (rule.file == cause.file && rule.line == cause.line && rule.column == cause.column)
        report_failure(translation, stage, {i, {}, error});
    }
  }
  throw Error(error.kind(), error.diagnostics());
}

}  // namespace

Outcome solve_stages(const Translation& translation, Contents contents, const RunOptions& options,
                     Context& context) {
  Outcome outcome{.engine = options.engine == Engine::narrowing ? "narrowing"
                            : options.engine == Engine::lncec   ? "lncec"
                                                                : "binding"};
  const Goal goal =
      translation.goal(contents, options.all ? &Stage::explore : &Stage::settle, context.budget);
  const AnswerSink sink = [&](const Answer& answer) {
    if (!answer.waiting.empty() || !answer.values.front().is_value())
      fail_running({}, "a function of the program leaves a variable unbound, so its result is no element");
    outcome.multisets.push_back(count_elements(answer.values.front()));
    return options.all;
  };
  try {
    const SolveResult result = solve(*translation.program, goal, options, context, sink);
    outcome.finished = result.status != SolveResult::Status::limit;
    outcome.counters = result.counters;
  } catch (const Error& error) {
    report_failed_rule(translation, error);
  }
  // A solver shows nothing between the first multiset and the last.
  if (!options.all && outcome.multisets.empty()) outcome.multisets.push_back(std::move(contents));
  return outcome;
}

}  // namespace retort::gamma
