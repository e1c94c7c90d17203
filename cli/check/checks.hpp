// The check for each kind of file.
#pragma once

#include "cli/shell/invocation.hpp"

namespace retort::cli {

/// Prints each function's type.
ExitCode check_acrwl(Invocation& invocation);

}  // namespace retort::cli
