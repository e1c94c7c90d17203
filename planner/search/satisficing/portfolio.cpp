#include "planner/search/satisficing/portfolio.hpp"

namespace retort::planner {

SatisficingPortfolio::SatisficingPortfolio(const SuccessorGenerator& successors, Context& context)
    : context_(context),
      relaxation_(successors.encoding(), context.budget),
      landmarks_(find_landmarks(relaxation_, context.budget)),
      careful_(successors, relaxation_, landmarks_, Style::careful, context.budget),
      bold_(successors, relaxation_, landmarks_, Style::bold, context.budget) {}

void SatisficingPortfolio::advance(GreedySearch& search, std::uint64_t most_steps) {
  Budget& budget = context_.budget;
  const std::uint64_t before = search.expanded();
  while (!search.is_finished() && search.work() < allowed_ && search.expanded() - before < most_steps &&
         !budget.stopped())
    search.step();
  budget.spend(search.expanded() - before);
}

std::optional<Path> SatisficingPortfolio::first_plan() {
  constexpr Work shortest_round = 500'000;
  while (!careful_.is_finished() && !bold_.is_finished()) {
    if (!context_.budget.allows_step()) context_.budget.check();
    allowed_ += shortest_round + std::min(allowed_ / 16, 200 * shortest_round);
    const std::uint64_t steps = context_.budget.steps_left();
    context_.workers.run(2, [&](std::size_t task) {
      if (task == 0)
        advance(careful_, steps - steps / 2);
      else
        advance(bold_, steps / 2);
    });
  }
  return careful_.is_finished() ? careful_.plan() : bold_.plan();
}

std::optional<Path> SatisficingPortfolio::second_plan(std::size_t length) {
  if (careful_.is_finished()) return bold_.plan();
  allowed_ += 80'000'000 + 15'000 * relaxation_.operators();
  const Work pace = careful_.work() / (careful_.expanded() + 1);
  if (pace * (length / 8) > allowed_) return std::nullopt;
  advance(careful_, context_.budget.steps_left());
  return careful_.plan();
}

}  // namespace retort::planner
