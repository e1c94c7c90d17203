// The landmark-cut heuristic (Helmert and Domshlak, 2009). It finds sets of operators of which every plan
// must use one, and adds up their costs so that no cost is counted twice. It is admissible, and not
// consistent.
#pragma once

#include "planner/heuristics/heuristic.hpp"
#include "planner/heuristics/relaxation.hpp"

namespace retort::planner {

std::unique_ptr<Heuristic> make_lmcut(const Relaxation& relaxation, const Budget& budget);

}  // namespace retort::planner
