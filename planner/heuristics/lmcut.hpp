// The landmark-cut heuristic of Helmert and Domshlak.
#pragma once

#include "planner/heuristics/heuristic.hpp"
#include "planner/heuristics/relaxation.hpp"

namespace retort::planner {

std::unique_ptr<Heuristic> make_lmcut(const Relaxation& relaxation, const Budget& budget);

}  // namespace retort::planner
