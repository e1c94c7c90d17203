// How an error ends a command.
#pragma once

#include "cli/shell/command.hpp"
#include "engine/source/diagnostic.hpp"

namespace retort::cli {

ExitCode exit_code_of(const Error& error);

/// The JSON goes to standard output even with `-o`, whose file a failed run leaves alone.
ExitCode report_failure(const Error& error, bool as_json);

}  // namespace retort::cli
