// The options of `retort bench`, and the grid that they ask for.
#pragma once

#include <vector>

#include "cli/shell/arguments.hpp"
#include "cli/shell/command.hpp"
#include "measuring/study/study.hpp"

namespace retort::cli {

std::vector<Option> grid_options();
measuring::Grid grid_of(const Arguments& arguments);

}  // namespace retort::cli
