// The way into the benchmark: measures every cell of a grid, compares the results and fits their growth.
#pragma once

#include "bench/study/study.hpp"
#include "bench/study/trials/conditions.hpp"

namespace retort::measuring {

/// Every file is checked before anything is measured, and a bad one throws an input error. From then on a
/// cell that fails or meets a limit is marked, and the rest go on.
Study run_study(const Grid& grid, const Conditions& conditions);

}  // namespace retort::measuring
