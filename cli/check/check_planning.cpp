#include "cli/check/checks.hpp"
#include "planner/planning/load.hpp"

namespace retort::cli {
namespace {

ExitCode report_checked(Invocation& invocation) {
  invocation.json["status"] = "ok";
  for (const std::string& path : invocation.arguments.operands) invocation.say(path + ": ok");
  return ExitCode::result;
}

}  // namespace

ExitCode check_planning_yaml(Invocation& invocation, const Source& file, const yaml::Node& root) {
  planner::check_yaml(root, file, invocation.context);
  return report_checked(invocation);
}

ExitCode check_pddl(Invocation& invocation) {
  std::vector<const Source*> files;
  files.reserve(invocation.arguments.operands.size());
  for (const std::string& path : invocation.arguments.operands)
    files.push_back(&invocation.context.sources.load(path));
  planner::check_pddl(files, invocation.context);
  return report_checked(invocation);
}

}  // namespace retort::cli
