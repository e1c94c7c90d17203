// `retort validate`: checks a plan file against a problem.

#include "cli/main/commands.hpp"
#include "cli/plan/certificates.hpp"
#include "cli/plan/plan_output.hpp"
#include "cli/shell/invocation.hpp"
#include "planner/checking/validation.hpp"
#include "planner/planning/load.hpp"

namespace retort::cli {
namespace {

ExitCode validate_plans(Invocation& invocation, const planner::Problem& problem, const std::string& path) {
  Context& context = invocation.context;
  Json accepted = Json::array();
  for (const planner::WrittenPlan& plan : planner::read_plans(context.sources.load(path), context.budget)) {
    const planner::Verdict verdict = planner::validate(problem, plan, context);
    if (verdict.fault) {
      invocation.json = {{"status", "rejected"}, {"reason", verdict.fault->message}};
      invocation.report(*verdict.fault);
      return ExitCode::no;
    }
    trace_plan(invocation, problem, verdict.solution);
    accepted.push_back(plan_as_json(problem, verdict.solution));
    if (!invocation.wants_json()) invocation.write("valid: " + size_of(problem, verdict.solution) + '\n');
  }
  invocation.json = {{"status", "ok"}, {"plans", std::move(accepted)}};
  return ExitCode::result;
}

ExitCode run_validate(Invocation& invocation) {
  if (const auto certificate = invocation.arguments.text("--certificate"))
    return validate_certificate(invocation, *certificate);
  const std::optional<std::string> path = invocation.arguments.text("--plan");
  if (!path) refuse({}, "name the plan to check with --plan FILE, or --certificate FILE");
  const planner::Problem problem = planner::load_problem(invocation.arguments.operands, invocation.context);
  invocation.report_warnings();
  return validate_plans(invocation, problem, *path);
}

}  // namespace

Command validate_command() {
  return {.name = "validate",
          .summary = "Check a plan, and name its first bad step",
          .example = "retort validate configs/planner/sussman.yaml --plan configs/plans/sussman.plan",
          .operands = "FILE",
          .most_operands = 2,
          .options = {{"--plan", "FILE", "The plan, from any planner; - is standard input"},
                      {"--certificate", "FILE", "A proof that 'retort plan --certificate' wrote"},
                      {"--trace", "", "Show the facts that each step takes and gives"}},
          .run = run_validate};
}

}  // namespace retort::cli
