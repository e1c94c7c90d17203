// `retort check`: the static checks of any file that Retort reads.

#include "cli/main/commands.hpp"
#include "cli/shell/invocation.hpp"

namespace retort::cli {
namespace {

ExitCode run_check(Invocation& invocation) {
  refuse({}, "cannot tell what kind of file '" + invocation.arguments.operands.front() + "' is");
}

}  // namespace

Command check_command() {
  return {.name = "check",
          .summary = "Check a file and run nothing",
          .example = "retort check configs/acrwl/blocks.acrwl",
          .operands = "FILE",
          .run = run_check};
}

}  // namespace retort::cli
