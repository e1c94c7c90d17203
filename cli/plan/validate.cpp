// `retort validate`: checks a plan file against a problem.

#include "cli/options/commands.hpp"
#include "cli/plan/certificates.hpp"
#include "cli/plan/problem.hpp"
#include "cli/report/plan_output.hpp"
#include "cli/shell/invocation.hpp"
#include "planner/validation/plan_file.hpp"
#include "planner/validation/validation.hpp"

namespace retort::cli {
namespace {

struct Findings {
  std::optional<Diagnostic> fault;    ///< Of the first plan that has one.
  std::vector<std::string> accepted;  ///< Only with `--json`.
};

Findings check_plans(Invocation& invocation, const std::string& path) {
  Context& context = invocation.context;
  const planner::Problem problem =
      planner::load_problem(invocation.arguments.operands, context, overrides_of(invocation.arguments));
  invocation.report_warnings();
  const std::vector<planner::WrittenPlan> plans =
      planner::read_plans(context.sources.load(path), problem, context);
  invocation.report_warnings();
  planner::Validator validator(problem, context.budget);
  Findings findings;
  for (const planner::WrittenPlan& plan : plans) {
    const planner::Verdict verdict = validator.check(plan);
    if (verdict.fault) return {verdict.fault};
    trace_plan(invocation, problem, verdict.solution);
    if (invocation.wants_json()) {
      findings.accepted.push_back(dump(plan_as_json(problem, verdict.solution)));
    } else {
      invocation.write("valid: " + size_of(problem, verdict.solution) + '\n');
    }
  }
  return findings;
}

ExitCode run_validate(Invocation& invocation) {
  if (const auto certificate = invocation.arguments.text("--certificate"))
    return validate_certificate(invocation, *certificate);
  const std::optional<std::string> path = invocation.arguments.text("--plan");
  if (!path) refuse({}, "name the plan to check with --plan FILE, or --certificate FILE");
  const Findings findings = invocation.abandonably([&] { return check_plans(invocation, *path); });
  if (findings.fault) {
    invocation.json = {{"status", "rejected"}, {"reason", findings.fault->message}};
    invocation.report(*findings.fault);
    return ExitCode::no;
  }
  invocation.json["status"] = "ok";
  invocation.begin_list("plans");
  for (const std::string& plan : findings.accepted) invocation.add_to_list("plans", plan);
  return ExitCode::result;
}

}  // namespace

Command validate_command() {
  return {.name = "validate",
          .summary = "Check a plan, and name its first bad step",
          .example = "retort validate configs/planner/sussman.yaml --plan configs/plans/sussman.plan",
          .operands = "FILE",
          .most_operands = 2,
          .options = with_problem_options(
              {{"--plan", "FILE", "The plan, from any planner; - is standard input"},
               {"--certificate", "FILE", "A proof that 'retort plan --certificate' wrote"},
               {"--trace", "", "Show the facts that each step takes and gives"}}),
          .run = run_validate};
}

}  // namespace retort::cli
