// The FF heuristic (Hoffmann and Nebel, 2001): the weight of a plan for the delete relaxation. It is not
// admissible. It is safe, since every plan is a relaxed plan too. The relaxed plan's applicable steps are its
// preferred operators.
#pragma once

#include "planner/heuristics/heuristic.hpp"
#include "planner/heuristics/relaxed_plan.hpp"

namespace retort::planner {

std::unique_ptr<Heuristic> make_ff(const Relaxation& relaxation, Weighing weighing, const Budget& budget);

}  // namespace retort::planner
