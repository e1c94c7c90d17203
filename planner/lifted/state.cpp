#include "planner/lifted/state.hpp"

#include <algorithm>

namespace retort::planner {

LiftedState state_of(const Problem& problem, std::span<const Copies> situation) {
  LiftedState state;
  std::ranges::copy_if(situation, std::back_inserter(state),
                       [&](Copies copies) { return problem.is_changing(copies.fact.symbol()); });
  std::ranges::sort(state, precedes_in_state, &Copies::fact);
  return state;
}

LiftedState state_after(LiftedStateView state, const Step& step) {
  LiftedState next;
  next.reserve(state.size() + step.gives.size());
  next.assign(state.begin(), state.end());
  for (const auto [fact, count] : step.takes) {
    const auto place = std::ranges::find(next, fact, &Copies::fact);
    place->count -= count;
    if (place->count == 0) next.erase(place);
  }
  for (const auto [fact, count] : step.gives) {
    const auto place = std::ranges::lower_bound(next, fact, precedes_in_state, &Copies::fact);
    if (place != next.end() && place->fact == fact) {
      place->count += count;
    } else {
      next.insert(place, {fact, count});
    }
  }
  return next;
}

Count count_in(LiftedStateView state, Term fact) {
  const auto place = std::ranges::lower_bound(state, fact, precedes_in_state, &Copies::fact);
  return place != state.end() && place->fact == fact ? place->count : 0;
}

}  // namespace retort::planner
