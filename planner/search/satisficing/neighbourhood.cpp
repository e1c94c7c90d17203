#include "planner/search/satisficing/neighbourhood.hpp"

#include "planner/search/state_space/cheapest_paths.hpp"

namespace retort::planner {

Work work_along(const SuccessorGenerator& successors, const Path& plan, Work allowance,
                const Budget& budget) {
  const Encoding& encoding = successors.encoding();
  std::vector<Word> state = encoding.initial;
  Work work = plan.size() * work_of::expansion(encoding.variables.size());
  for (auto op = plan.begin(); op != plan.end() && work <= allowance; ++op) {
    budget.check();
    successors.for_each_applicable(state.data(),
                                   [&](OperatorId) { work += work_of::successor(encoding.words); });
    encoding.apply(*op, state.data());
  }
  return work;
}

Neighbourhood::Neighbourhood(const SuccessorGenerator& successors, const Path& plan, Context& context)
    : successors_(successors),
      context_(context),
      table_(successors.encoding().words, sizeof(std::size_t), context.budget),
      frontier_(successors, table_, context) {
  std::vector<Word> state = successors.encoding().initial;
  enqueue(table_.insert(state.data()).id);
  for (const OperatorId op : polled(plan, context.budget)) {
    successors.encoding().apply(op, state.data());
    if (const auto [id, is_new] = table_.insert(state.data()); is_new) enqueue(id);
  }
  on_plan_ = queue_.size();
}

void Neighbourhood::enqueue(StateId id) {
  table_.set_note(id, queue_.size());
  queue_.push_back(id);
}

void Neighbourhood::grow(Work limit) {
  std::array<Found, StateTable::partitions> found;
  while (!is_complete() && work() < limit) {
    const std::size_t size = std::min(
        {frontier_.batch_limit(), queue_.size() - next_, next_ / tuning::neighbourhood_batch_share + 1});
    frontier_.expand(std::span(queue_).subspan(next_, size),
                     [&](std::size_t partition, const Arrival& arrival) {
                       if (arrival.is_new) found[partition].push_back(arrival.state);
                     });
    next_ += size;
    for (Found& ids : found) {
      for (const StateId id : ids) enqueue(id);
      ids.clear();
    }
  }
}

std::vector<Path> Neighbourhood::cheapest(std::size_t count) const {
  const auto is_expanded = [&](StateId id) {
    return table_.note<std::size_t>(id) < std::max(next_, on_plan_);
  };
  return cheapest_paths(successors_, table_, is_expanded, count, infinite_cost, context_.budget);
}

}  // namespace retort::planner
