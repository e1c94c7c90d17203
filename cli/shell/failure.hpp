// How an error ends a command.
#pragma once

#include <string>

#include "cli/options/command.hpp"
#include "engine/base/source/diagnostic.hpp"

namespace retort::cli {

ExitCode exit_code_of(const Error& error);

/// The line that `--json` prints for it.
std::string failure_as_json(const Error& error);

/// The JSON goes to standard output, even with `-o`.
ExitCode report_failure(const Error& error, bool as_json);

}  // namespace retort::cli
