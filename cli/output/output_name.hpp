// The name after `-o` does not choose a format, though it may promise one.
#pragma once

#include "cli/options/arguments.hpp"
#include "cli/options/command.hpp"
#include "engine/base/source/diagnostic.hpp"

namespace retort::cli {

/// Warns of `-o r.json` and `-o r.csv` where no option chooses a format, and names the one that would.
void warn_of_output_name(const Command& command, const Arguments& arguments, Diagnostics& diagnostics);

}  // namespace retort::cli
