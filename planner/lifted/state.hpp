// States for the search on unground rules: the facts that can change, with their counts, in one fixed order.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "planner/lifted/problem.hpp"

namespace retort::planner {

using LiftedState = std::vector<Copies>;
using LiftedStateView = std::span<const Copies>;

/// The order of facts in a state. It is the same in every run, and quicker than `compare`.
inline bool precedes_in_state(Term a, Term b) {
  return a.hash() != b.hash() ? a.hash() < b.hash() : a != b && std::is_lt(compare(a, b));
}

LiftedState state_of(const Problem& problem, std::span<const Copies> situation);
LiftedState state_after(LiftedStateView state, const Step& step);
Count count_in(LiftedStateView state, Term fact);

}  // namespace retort::planner
