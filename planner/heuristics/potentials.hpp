// A potential heuristic on counters (Pommerening, Helmert, Röger and Seipp, 2015). Each counter has a
// potential, the value of one copy. If no operator adds more value than it costs, a plan costs at least the
// value that the goal has and the state lacks. Potentials are never negative and each effect is taken at its
// greatest gain, so the bound is admissible. They are raised greedily, where the paper solves a linear
// program.
#pragma once

#include "planner/heuristics/heuristic.hpp"

namespace retort::planner {

std::unique_ptr<Heuristic> make_potentials(const Encoding& encoding, const Budget& budget);

}  // namespace retort::planner
