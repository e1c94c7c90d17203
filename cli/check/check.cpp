// `retort check`: the static checks of any file that Retort reads.

#include <algorithm>
#include <cctype>
#include <filesystem>

#include "cli/check/checks.hpp"
#include "cli/check/proofs.hpp"
#include "cli/main/commands.hpp"
#include "cli/shell/invocation.hpp"
#include "gamma/reading/description.hpp"

namespace retort::cli {
namespace {

ExitCode check_yaml(Invocation& invocation, const std::string& path) {
  const Source& file = invocation.context.sources.load(path);
  const yaml::Node root = yaml::read(file, invocation.context);
  return gamma::is_gamma_program(root) ? check_gamma(invocation, root)
                                       : check_planning_yaml(invocation, file, root);
}

ExitCode run_check(Invocation& invocation) {
  const std::string& path = invocation.arguments.operands.front();
  std::string ending = std::filesystem::path(path).extension();
  std::ranges::transform(ending, ending.begin(), [](unsigned char byte) { return std::tolower(byte); });
  if (ending == ".pddl") return check_pddl(invocation);
  if (invocation.arguments.operands.size() > 1)
    refuse({}, "check takes one file, or a PDDL domain and problem");
  if (ending == ".yaml" || ending == ".yml") return check_yaml(invocation, path);
  if (ending == ".acrwl") return check_acrwl(invocation);
  if (ending == ".cbpv") return check_proofs(invocation, path);
  refuse({}, "cannot tell what kind of file '" + path + "' is: expected .acrwl, .yaml, .pddl or .cbpv");
}

}  // namespace

Command check_command() {
  return {.name = "check",
          .summary = "Check a file and run nothing",
          .example = "retort check configs/acrwl/blocks.acrwl",
          .operands = "FILE",
          .most_operands = 2,
          .run = run_check};
}

}  // namespace retort::cli
