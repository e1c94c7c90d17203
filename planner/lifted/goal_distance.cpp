#include "planner/lifted/goal_distance.hpp"

#include <algorithm>
#include <optional>

#include <absl/container/flat_hash_map.h>

namespace retort::planner {
namespace {

constexpr Cost farthest = 1'000'000'000'000;

/// Nothing if the two differ in more than their integers.
std::optional<Cost> gap_between(Term a, Term b) {
  if (a == b) return 0;
  if (a.is_small() && b.is_small()) return std::min(std::abs(a.as_small() - b.as_small()), farthest);
  if (a.is_integer() && b.is_integer()) return farthest;
  if (!a.is_application() || !b.has_head(a.symbol())) return std::nullopt;
  Cost gap = 0;
  for (std::size_t i = 0; i < a.arguments().size(); ++i) {
    const std::optional<Cost> part = gap_between(a[i], b[i]);
    if (!part) return std::nullopt;
    gap += *part;
  }
  return gap;
}

Cost gap_to_nearest(LiftedStateView state, Term wanted) {
  std::optional<Cost> nearest;
  for (const Copies copies : state) {
    if (const auto gap = gap_between(copies.fact, wanted))
      nearest = std::min(nearest.value_or(farthest), *gap);
  }
  return nearest.value_or(0);
}

}  // namespace

GoalDistance::GoalDistance(const Problem& problem, const Objective& goal) : exact_(goal.exact) {
  absl::flat_hash_map<Term, Count> fixed;
  for (const auto [fact, count] : problem.initial) {
    if (!problem.is_changing(fact.symbol())) fixed[fact] = count;
  }
  for (const Wanted& part : goal.parts) {
    if (problem.is_changing(part.fact.symbol())) {
      changing_parts_.push_back(part);
    } else {
      fixed_facts_agree_ &= part.is_met_by(fixed[part.fact]);
      fixed[part.fact] -= exact_ ? part.count : 0;
    }
  }
  if (exact_)
    fixed_facts_agree_ &= std::ranges::all_of(fixed, [](const auto& left) { return left.second == 0; });
}

bool GoalDistance::is_met(LiftedStateView state) const {
  if (exact_ && state.size() != changing_parts_.size()) return false;
  return std::ranges::all_of(changing_parts_, [&](const Wanted& part) {
    const Count count = count_in(state, part.fact);
    return exact_ ? count == part.count : part.is_met_by(count);
  });
}

Cost GoalDistance::distance(LiftedStateView state) const {
  Cost sum = 0;
  for (const Wanted& part : changing_parts_) {
    const Count count = count_in(state, part.fact);
    if (!part.is_met_by(count)) sum += std::abs(part.count - count) + gap_to_nearest(state, part.fact);
  }
  return sum;
}

}  // namespace retort::planner
