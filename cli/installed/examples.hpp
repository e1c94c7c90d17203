// Lets the examples that the help and the manual name be run from any folder.
#pragma once

#include "cli/options/arguments.hpp"

namespace retort::cli {

/// Where the current folder has no `configs`, points inputs below `configs/` at those that came with Retort.
void find_shipped_examples(std::string_view command, Arguments& arguments);

}  // namespace retort::cli
