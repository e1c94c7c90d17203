// `retort check`: the static checks of any file that Retort reads.

#include <algorithm>
#include <cctype>
#include <filesystem>

#include "cli/check/checks.hpp"
#include "cli/check/proofs.hpp"
#include "cli/main/commands.hpp"
#include "cli/shell/invocation.hpp"

namespace retort::cli {
namespace {

ExitCode run_check(Invocation& invocation) {
  const std::string& path = invocation.arguments.operands.front();
  std::string ending = std::filesystem::path(path).extension();
  std::ranges::transform(ending, ending.begin(), [](unsigned char byte) { return std::tolower(byte); });
  if (ending == ".acrwl") return check_acrwl(invocation);
  if (ending == ".yaml" || ending == ".yml")
    return check_gamma(invocation, yaml::read(invocation.context.sources.load(path), invocation.context));
  if (ending == ".cbpv") return check_proofs(invocation, path);
  refuse({}, "cannot tell what kind of file '" + path + "' is: expected .acrwl, .yaml, .pddl or .cbpv");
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
