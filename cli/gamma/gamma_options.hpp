// What the options of `retort gamma` ask of the library.
#pragma once

#include "cli/shell/invocation.hpp"
#include "gamma/load.hpp"
#include "gamma/run.hpp"

namespace retort::cli {

gamma::LoadOptions gamma_load_options(Invocation& invocation);
/// Refuses options that contradict each other.
gamma::RunOptions gamma_run_options(Invocation& invocation);

}  // namespace retort::cli
