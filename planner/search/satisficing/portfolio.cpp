#include "planner/search/satisficing/portfolio.hpp"

namespace retort::planner {

SatisficingPortfolio::SatisficingPortfolio(const SuccessorGenerator& successors, Context& context)
    : context_(context),
      relaxation_(successors.encoding(), context.budget),
      landmarks_(find_landmarks(relaxation_, context.budget)),
      exploring_(
          successors,
          guided_by(Weighing::by_steps, {.boost = tuning::exploring_boost, .novelty = Novelty(relaxation_)}),
          context.budget),
      lookahead_(
          successors,
          guided_by(Weighing::by_steps_and_cost,
                    {.boost = tuning::lookahead_boost,
                     .looks_ahead = successors.encoding().switches.is_on(PlannerShortCut::look_ahead)}),
          context.budget) {}

GreedyOptions SatisficingPortfolio::guided_by(Weighing weighing, GreedyOptions options) const {
  options.heuristics.push_back(make_ff(relaxation_, weighing, context_.budget));
  options.heuristics.push_back(make_landmark_count(relaxation_, landmarks_));
  return options;
}

void SatisficingPortfolio::advance(GreedySearch& search, std::uint64_t most_steps) {
  Budget& budget = context_.budget;
  const std::uint64_t before = search.expanded();
  while (!search.is_finished() && search.work() < allowed_ && search.expanded() - before < most_steps &&
         !budget.stopped())
    search.step();
  budget.spend(search.expanded() - before);
}

std::optional<Path> SatisficingPortfolio::first_plan() {
  while (!exploring_.is_finished() && !lookahead_.is_finished()) {
    if (!context_.budget.allows_step()) context_.budget.check();
    allowed_ += tuning::shortest_round + std::min(allowed_ / tuning::turn_growth, tuning::most_round_growth);
    const std::uint64_t steps = context_.budget.steps_left();
    context_.workers.run(2, [&](std::size_t task) {
      if (task == 0)
        advance(exploring_, steps - steps / 2);
      else
        advance(lookahead_, steps / 2);
    });
  }
  return exploring_.is_finished() ? exploring_.plan() : lookahead_.plan();
}

std::optional<Path> SatisficingPortfolio::second_plan(std::size_t length) {
  if (exploring_.is_finished()) return lookahead_.plan();
  allowed_ += tuning::second_plan(relaxation_.operators());
  const Work pace = exploring_.work() / (exploring_.expanded() + 1);
  if (pace * (length / tuning::second_plan_reach) > allowed_) return std::nullopt;
  advance(exploring_, context_.budget.steps_left());
  return exploring_.plan();
}

}  // namespace retort::planner
