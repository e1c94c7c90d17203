// A bound from bookkeeping on counters. If each counter has a potential, and no operator adds more value than
// it costs, then a plan costs at least the value that the goal has and the state lacks. PotentialHeuristic
// are never negative and each effect is taken at its greatest gain, so the value that a step adds is never
// underrated.
#pragma once

#include "planner/heuristics/heuristic.hpp"

namespace retort::planner {

std::unique_ptr<Heuristic> make_potentials(const Encoding& encoding, const Budget& budget);

}  // namespace retort::planner
