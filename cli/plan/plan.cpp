// `retort plan`: plans for a YAML or PDDL problem.

#include "planner/plan.hpp"

#include <fmt/format.h>

#include "cli/options/commands.hpp"
#include "cli/plan/certificates.hpp"
#include "cli/plan/problem.hpp"
#include "cli/report/drawing.hpp"
#include "cli/report/plan_output.hpp"
#include "cli/report/plan_page.hpp"
#include "cli/shell/invocation.hpp"
#include "engine/base/source/wording.hpp"
#include "planner/lifted/costs.hpp"
#include "planner/lifted/goal.hpp"

namespace retort::cli {
namespace {

constexpr std::uint64_t most_plans = 1'000'000;

planner::PlanOptions plan_options(Invocation& invocation) {
  const Arguments& arguments = invocation.arguments;
  for (const char* option : {"--optimal", "--plans", "--heuristic", "--trace", "--report"})
    arguments.exclude("--explore", option);
  planner::PlanOptions options;
  options.search.optimal = arguments.has("--optimal");
  options.search.plans = arguments.count("--plans", 1, most_plans).value_or(1);
  options.search.heuristic =
      arguments.choice<planner::HeuristicKind>("--heuristic", planner::heuristic_names);
  options.engine = invocation.engine();
  if (arguments.has("--mutation")) options.strategy = &invocation.strategy();
  if (options.search.optimal && options.search.heuristic == planner::HeuristicKind::ff) {
    refuse({}, "--heuristic ff does not find cheapest plans, so it cannot go with --optimal");
  }
  arguments.exclude("--heuristic", "--mutation");
  if (options.engine != Engine::automatic) arguments.exclude("--heuristic", "--engine");
  return options;
}

void record_effort(Invocation& invocation, const planner::Effort& effort) {
  Json& stats = invocation.stats;
  stats["method"] = describe(effort.method);
  if (effort.method == planner::Method::ground) {
    stats["heuristic"] = planner::heuristic_names[static_cast<std::size_t>(effort.heuristic)];
    stats["ground_facts"] = effort.ground_facts;
    stats["ground_actions"] = effort.ground_actions;
    stats["grounding_seconds"] = effort.grounding_seconds;
  }
  stats["states"] = effort.search.states;
  stats["expanded"] = effort.search.expanded;
  stats["generated"] = effort.search.generated;
  stats["evaluated"] = effort.search.evaluated;
  if (effort.method == planner::Method::rules) invocation.count(effort.mutations);
  stats["duplicates"] = effort.mutations.duplicates + effort.search.duplicates;
}

ExitCode emit_program(Invocation& invocation, const planner::Problem& problem) {
  const std::string program = invocation.abandonably([&] { return planner::emit(problem); });
  if (invocation.wants_json()) {
    invocation.json = {{"status", "ok"}, {"program", program}};
  } else {
    invocation.write(program);
  }
  return ExitCode::result;
}

ExitCode report_state_count(Invocation& invocation, const planner::StateCount& count) {
  record_effort(invocation, count.effort);
  invocation.stats["depth"] = count.depth;
  invocation.json = {
      {"status", count.complete ? "explored" : "limit"}, {"optimal", false}, {"plans", Json::array()}};
  if (!invocation.wants_json()) {
    invocation.write(fmt::format("{}{}, the farthest {} away\n", count.complete ? "" : "at least ",
                                 counted(count.effort.search.states, "state"), counted(count.depth, "step")));
    invocation.keep_result();
  }
  return count.complete ? ExitCode::result : invocation.report_stop();
}

ExitCode report_plans(Invocation& invocation, const planner::Problem& problem, planner::PlanResult& result,
                      std::size_t wanted) {
  record_effort(invocation, result.effort);
  const char* status = result.reason ? "unsolvable" : result.plans.empty() ? "limit" : "solved";
  invocation.json = {{"status", status}, {"optimal", result.optimal}, {"plans", Json::array()}};
  if (problem.metric && !result.plans.empty())
    invocation.json["metric"] = Json::parse(planner::spell_metric(problem, result.plans.front()));
  if (result.reason) {
    invocation.json["reason"] = result.reason->message;
    invocation.report(*result.reason);
    if (!invocation.wants_json()) invocation.say("unsolvable");
    return invocation.context.budget.reason() == StopReason::interrupt ? invocation.report_stop()
                                                                       : ExitCode::no;
  }
  if (result.plans.empty()) return invocation.report_stop();
  const Drawings drawings = draw_blocks(invocation, problem, result.plans);
  invocation.write(drawings.before);
  result.plans.resize(write_plans(invocation, problem, result.plans));
  invocation.write(drawings.after);
  invocation.keep_result();
  const bool is_cut_short = result.plans.size() < wanted && invocation.context.budget.stopped();
  if (!invocation.wants_json())
    invocation.say(summary_of(problem, result, result.plans.size() < wanted && !is_cut_short));
  const bool is_interrupted = invocation.context.budget.reason() == StopReason::interrupt;
  return is_cut_short || is_interrupted ? invocation.report_stop(ExitCode::result) : ExitCode::result;
}

ExitCode run_plan(Invocation& invocation) {
  const planner::PlanOptions options = plan_options(invocation);
  CertificateFile certificate(invocation);
  Context& context = invocation.context;
  Page page(invocation);
  invocation.json = {{"status", "limit"}, {"optimal", false}, {"plans", Json::array()}};
  const planner::Problem problem = read_problem(invocation);
  if (invocation.arguments.has("--emit")) return emit_program(invocation, problem);
  if (invocation.arguments.has("--explore"))
    return report_state_count(invocation, planner::count_states(problem, options, context));
  planner::PlanResult result = planner::plan(problem, options, context);
  invocation.report_warnings();
  write_plan_page(page, problem, result, context.budget);
  const ExitCode code = report_plans(invocation, problem, result, options.search.plans);
  certificate.write(problem, result.plans);
  return code;
}

}  // namespace

Command plan_command() {
  return {.name = "plan",
          .summary = "Find a plan for a YAML problem, or for a PDDL domain and problem",
          .example = "retort plan configs/planner/sussman.yaml",
          .operands = "FILE",
          .most_operands = 2,
          .options = with_problem_options(
              {{"--optimal", "", "Give a cheapest plan, however long that takes"},
               {"--plans", "K", "Give K different plans; with --optimal, the K cheapest"},
               {"--explore", "", "Count every situation that can be reached"},
               {"--certificate", "FILE", "Also write the plan as a proof, in a .cbpv file"},
               choice_option("--heuristic", "What guides the search", planner::heuristic_names),
               engine_option(),
               mutation_option(),
               {"--emit", "", "Print the ACRWL program and goal that stand for the problem"},
               {"--trace", "", "Show the facts that each step takes and gives"},
               report_option("the plan, step by step")}),
          .run = run_plan};
}

}  // namespace retort::cli
