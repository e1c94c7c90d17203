// The options of `retort bench`, and the grid that they ask for.
#pragma once

#include <vector>

#include "bench/study/study.hpp"
#include "cli/options/arguments.hpp"
#include "cli/options/command.hpp"

namespace retort::cli {

std::vector<Option> grid_options();
measuring::Grid grid_of(const Arguments& arguments);

}  // namespace retort::cli
