// Compares what the cells of each job found.
#pragma once

#include "bench/study/study.hpp"

namespace retort::measuring {

/// Fills in the disagreements and the notes, and marks the cells that are flawed or outvoted.
void compare_results(Study& study);

}  // namespace retort::measuring
