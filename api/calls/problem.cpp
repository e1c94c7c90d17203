// Planning through the public interface.

#include <array>
#include <charconv>

#include "api/calls/call.hpp"
#include "planner/lifted/costs.hpp"
#include "planner/load.hpp"
#include "planner/plan.hpp"

namespace retort::api {
namespace {

Plan public_plan(const planner::Problem& problem, const planner::Solution& solution) {
  Plan plan{};
  const std::string cost = planner::spell_cost(problem, solution);
  std::from_chars(cost.data(), cost.data() + cost.size(), plan.cost);
  for (const planner::Step& step : solution.steps) plan.steps.push_back(problem.vocabulary.spell(step.label));
  return plan;
}

}  // namespace

struct Problem::Loaded {
  planner::Problem problem;
  Sources sources;  // Kept for the problem's spans.
};

Problem Problem::load(const File& yaml, const Options& options) {
  Call call(options);
  auto problem =
      call.load([&] { return planner::load_problem(std::array{&call.source(yaml)}, call.context); });
  return Problem(share(Loaded{std::move(problem), std::move(call.context.sources)}));
}

Problem Problem::load_pddl(const File& domain, const File& problem, const Options& options) {
  Call call(options);
  auto both = call.load([&] {
    return planner::load_problem(std::array{&call.source(domain), &call.source(problem)}, call.context);
  });
  return Problem(share(Loaded{std::move(both), std::move(call.context.sources)}));
}

PlanResult Problem::plan(const PlanRequest& request, const Options& options) const {
  Call call(options);
  planner::PlanResult found;
  call.run([&] {
    if (request.plans == 0) refuse({}, "at least one plan must be asked for");
    found = planner::plan(loaded_->problem,
                          {.search = {request.optimal, request.plans}, .strategy = call.strategy()},
                          call.context);
  });
  PlanResult result;
  call.report(result, found.reason || found.plans.size() >= request.plans, found.effort.mutations);
  for (const planner::Solution& solution : found.plans)
    result.plans.push_back(public_plan(loaded_->problem, solution));
  result.optimal = found.optimal;
  if (found.reason) result.reason = found.reason->message;
  return result;
}

}  // namespace retort::api
