// The commands of `retort`. Each is defined in the folder of its name.
#pragma once

#include <vector>

#include "cli/options/command.hpp"

namespace retort::cli {

Command plan_command();
Command validate_command();
Command gamma_command();
Command solve_command();
Command check_command();
Command repl_command();
Command bench_command();

/// In the order that help lists them.
inline std::vector<Command> all_commands() {
  return {
      plan_command(),  validate_command(), gamma_command(), solve_command(),
      check_command(), repl_command(),     bench_command(),
  };
}

}  // namespace retort::cli
