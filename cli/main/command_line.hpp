// Parses the command line. CLI11 is slow to compile, so it is used here alone.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "cli/options/arguments.hpp"
#include "cli/options/command.hpp"
#include "engine/base/source/diagnostic.hpp"

namespace retort::cli {

struct CommandLine {
  const Command* command = nullptr;  ///< Null where the user asked only for `text`.
  Arguments arguments;
  std::string text;  ///< Help, or the version.
  std::vector<Diagnostic> warnings;
};

/// Throws an input error for bad usage. `words` leaves out the program's name.
CommandLine parse_command_line(std::span<const Command> commands, std::span<const std::string> words);

}  // namespace retort::cli
