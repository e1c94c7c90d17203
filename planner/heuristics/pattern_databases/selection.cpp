#include "planner/heuristics/pattern_databases/selection.hpp"

#include <utility>

#include "planner/heuristics/pattern_databases/partitioning.hpp"

namespace retort::planner {

PatternSelection::PatternSelection(const Encoding& encoding, const Budget& budget)
    : encoding_(encoding), budget_(budget), projector_(encoding, budget) {
  link_variables();
  for (VariableId id = 0; id < encoding.variables.size(); ++id)
    if (projector_.factors()[id].is_goal()) propose({id}, 0);
}

void PatternSelection::link_variables() {
  const std::vector<Factor>& factors = projector_.factors();
  const auto touched = Rows<VariableId>::collect(encoding_.operators(), [&](const auto& put) {
    for (VariableId id = 0; id < factors.size(); ++id)
      for (const Factor::Touch& touch : factors[id].touches) put(touch.op, id);
  });
  neighbours_.resize(factors.size());
  std::vector<VariableId> linked_to(factors.size(), factors.size());
  for (VariableId id = 0; id < factors.size(); ++id) {
    linked_to[id] = id;
    for (const auto& [op, behaviour] : polled(factors[id].touches, budget_)) {
      if (!factors[id].changes[behaviour]) continue;
      for (const VariableId cause : touched[op]) {
        if (std::exchange(linked_to[cause], id) == id) continue;
        neighbours_[id].push_back(cause);
        if (factors[id].is_goal()) neighbours_[cause].push_back(id);
      }
      work_ += work_of::causal_link * touched[op].size();
    }
  }
}

void PatternSelection::propose(Pattern pattern, double handicap) {
  double rank = handicap;
  for (const VariableId id : pattern) rank *= projector_.factors()[id].size;
  const auto [place, is_new] = proposed_.insert(std::move(pattern));
  if (is_new) candidates_.push({rank, &*place});
  work_ += work_of::pattern_proposal;
}

void PatternSelection::propose_extensions(const Pattern& pattern, double handicap) {
  for (const VariableId member : polled(pattern, budget_)) {
    for (const VariableId neighbour : neighbours_[member]) {
      if (std::ranges::binary_search(pattern, neighbour)) continue;
      Pattern larger = pattern;
      larger.insert(std::ranges::upper_bound(larger, neighbour), neighbour);
      propose(std::move(larger), handicap);
    }
  }
}

bool PatternSelection::takes_costs(const Projection& projection, std::vector<Cost>& costs) {
  const std::vector<Cost> distances = projection.distances(costs, queue_, budget_);
  work_ += 2 * projection.work();
  if (!projection.goals.empty() &&
      std::ranges::none_of(distances, [](Cost distance) { return distance > 0 && distance < infinite_cost; }))
    return false;
  take_saturated_costs(projection, distances, costs);
  return true;
}

std::vector<Projection> PatternSelection::select(Work allowance) {
  const std::size_t most_edges = std::clamp<Work>(
      allowance / tuning::work_per_transition, tuning::least_transition_limit, tuning::most_transition_limit);
  std::vector<Projection> selected;
  std::vector<Cost> costs = encoding_.costs;
  Work last_success = work();
  for (const Work end = work() + allowance; !candidates_.empty() && work() < end;) {
    const Pattern& pattern = *candidates_.top().pattern;
    candidates_.pop();
    std::optional<Projection> projection = projector_.project(pattern, most_edges);
    if (!projection) continue;
    const bool useful = takes_costs(*projection, costs);
    propose_extensions(pattern, useful ? 1 : tuning::useless_pattern_handicap);
    if (useful) selected.push_back(std::move(*projection));
    // Once the costs are used up, other patterns get their chance at all of them.
    if (!useful && work() - last_success < allowance / tuning::stagnation_share) continue;
    if (!useful) costs = encoding_.costs;
    last_success = work();
  }
  return selected;
}

}  // namespace retort::planner
