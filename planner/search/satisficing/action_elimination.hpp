// Action elimination (Nakhost and Müller, 2010) removes a plan's needless steps.
#pragma once

#include "planner/encoding/encoding.hpp"

namespace retort::planner {

/// Leaves out each step in turn, with the later ones that then no longer apply, and keeps what still
/// reaches the goal. What is kept has been run from the start, and no cost is negative, so it is a plan and
/// no dearer. Stops early, with a valid plan, after that much work or at a limit.
void eliminate_actions(const Encoding& encoding, Path& plan, Work allowance, const Budget& budget);

}  // namespace retort::planner
