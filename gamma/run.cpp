#include "gamma/run.hpp"

#include <fmt/format.h>

#include "gamma/methods.hpp"
#include "gamma/selection.hpp"
#include "theories/multiset/strategies.hpp"

namespace retort::gamma {

bool is_stochastic(const Translation& translation, const RunOptions& options) {
  return options.engine == Engine::automatic && !options.all &&
         (options.schedule == Schedule::stochastic ||
          (options.schedule == Schedule::automatic && translation.has_rates()));
}

Outcome run(const Translation& translation, Contents contents, const RunOptions& options, Context& context) {
  if (is_stochastic(translation, options))
    return simulate(translation, std::move(contents), options, context);
  if (options.engine != Engine::automatic)
    return solve_stages(translation, std::move(contents), options, context);
  return options.all ? explore_stages(translation, contents, options, context)
                     : run_stages(translation, std::move(contents), options, context);
}

const MutationStrategy& strategy_of(const RunOptions& options) {
  return options.strategy != nullptr ? *options.strategy : default_strategy();
}

Contents as_result(const Translation& translation, Contents contents, Context& context) {
  if (!translation.output.empty()) {
    // A condition may loop, so it gets the job's limits, or after one of those a moment more.
    constexpr double seconds_after_stop = 0.1;
    std::optional<Budget> late;
    Budget& budget = !context.budget.stopped()     ? context.budget
                     : context.budget.must_hurry() ? late.emplace(Limits{.seconds = seconds_after_stop})
                                                   : late.emplace();
    Selection(*translation.program, translation.output, budget).filter(contents);
  }
  translation.unwrap(contents);
  return contents;
}

void merge_reports(std::span<const std::size_t> origins, std::span<const ReactionReport> reports,
                   Outcome& outcome) {
  for (std::size_t i = 0; i < reports.size(); ++i) {
    ReactionReport& sum = outcome.reactions[origins[i]];
    sum.tried += reports[i].tried;
    sum.fired += reports[i].fired;
    sum.seconds += reports[i].seconds;
    // A stage in a loop reports its plan on each pass.
    if (std::ranges::search(sum.plan, reports[i].plan).empty())
      sum.plan.insert(sum.plan.end(), reports[i].plan.begin(), reports[i].plan.end());
    sum.tries_every_pair |= reports[i].tries_every_pair;
  }
}

void report_failure(const Translation& translation, std::span<const std::size_t> origins,
                    const ReactionFailure& failure) {
  const NamedReaction& reaction = translation.reactions[origins[failure.reaction]];
  std::string elements;
  for (const Term element : failure.elements)
    elements += (elements.empty() ? " on " : ", ") + translation.show(element);
  std::vector<Diagnostic> diagnostics{
      {reaction.span,
       fmt::format("the reaction '{}' failed{}: {}", reaction.name, elements, failure.cause.what())}};
  Diagnostic origin = failure.cause.diagnostics().front();
  if (origin.line != 0 &&
      (origin.line != diagnostics.front().line || origin.file != diagnostics.front().file)) {
    origin.severity = Diagnostic::Severity::note;
    origin.message = "it failed in this rule";
    diagnostics.push_back(std::move(origin));
  }
  throw Error(Error::Kind::runtime, std::move(diagnostics));
}

}  // namespace retort::gamma
