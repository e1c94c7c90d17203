#include "planner/quick/portfolio.hpp"

#include "planner/states/frontier.hpp"

namespace retort::planner {

Portfolio::Portfolio(const Successors& successors, Context& context)
    : context_(context),
      relaxation_(successors.encoding(), context.budget),
      landmarks_(find_landmarks(relaxation_, context.budget)) {
  for (const GreedyStyle style : {GreedyStyle{Weighing::by_steps, false}})
    searches_.push_back(
        std::make_unique<GreedySearch>(successors, relaxation_, landmarks_, style, context.budget));
}

std::optional<Path> Portfolio::run() {
  for (Work end = 0;;) {
    end += 500'000 + end / 32;
    run_round(end);
    for (const auto& search : searches_)
      if (search->is_finished()) return search->plan();
  }
}

void Portfolio::run_round(Work end) {
  Budget& budget = context_.budget;
  if (!budget.allows_step()) budget.check();
  const std::uint64_t steps = budget.steps_left();
  context_.workers.run(searches_.size(), [&](std::size_t number) {
    GreedySearch& search = *searches_[number];
    const std::uint64_t share = steps / searches_.size() + (number == 0 ? steps % searches_.size() : 0);
    const std::uint64_t before = search.expanded();
    while (!search.is_finished() && search.work() < end && search.expanded() - before < share &&
           !budget.stopped())
      search.step();
    budget.spend(search.expanded() - before);
  });
}

Work Portfolio::work() const {
  Work total = 0;
  for (const auto& search : searches_) total += search->work();
  return total;
}

SearchCounters Portfolio::counters() const {
  SearchCounters total;
  for (const auto& search : searches_) total += search->counters();
  return total;
}

}  // namespace retort::planner
