#include "cli/plan/plan_output.hpp"

#include <fmt/core.h>

#include "planner/description/decimal.hpp"
#include "planner/description/wording.hpp"

namespace retort::cli {
namespace {

using planner::Problem;
using planner::Solution;

std::string facts_line(const Problem& problem, const char* verb, std::span<const planner::Copies> facts) {
  std::string line;
  for (const auto [fact, count] : facts) {
    line += (line.empty() ? fmt::format("\n   {} ", verb) : ", ") + problem.vocabulary.spell(fact, count);
  }
  return line;
}

void write_plan(Invocation& invocation, const Problem& problem, std::span<const Solution> plans,
                std::size_t index) {
  const Solution& plan = plans[index];
  const bool is_pddl = problem.vocabulary.notation() == planner::Notation::pddl;
  std::string text = index > 0 ? "\n" : "";
  if (plans.size() > 1) {
    text += fmt::format("{} plan {} of {}: {}\n", is_pddl ? ';' : '#', index + 1, plans.size(),
                        size_of(problem, plan));
  }
  for (const planner::Step& step : plan.steps) text += problem.vocabulary.spell(step.label) + '\n';
  if (is_pddl) {
    text += fmt::format("; cost = {} ({} cost)\n", planner::spell_cost(plan.cost, problem.cost_decimals),
                        problem.has_costs() ? "general" : "unit");
  }
  invocation.write(text);
}

}  // namespace

Json plan_as_json(const Problem& problem, const Solution& plan) {
  Json steps = Json::array();
  for (const planner::Step& step : plan.steps) steps.push_back(problem.vocabulary.spell(step.label));
  return {{"steps", std::move(steps)},
          {"cost", Json::parse(planner::spell_cost(plan.cost, problem.cost_decimals))}};
}

std::string size_of(const Problem& problem, const Solution& plan) {
  return fmt::format("{}, cost {}", planner::counted(plan.steps.size(), "step"),
                     planner::spell_cost(plan.cost, problem.cost_decimals));
}

std::string summary_of(const Problem& problem, const planner::PlanResult& result, bool are_all) {
  const char* caveat = "there may be a cheaper one, which --optimal would find";
  if (result.plans.size() == 1) {
    return fmt::format("{}: {}", size_of(problem, result.plans.front()),
                       are_all          ? "the only plan"
                       : result.optimal ? "a cheapest plan"
                                        : caveat);
  }
  return fmt::format("{} plans: {}", result.plans.size(),
                     are_all          ? "there are no more"
                     : result.optimal ? "the cheapest"
                                      : caveat);
}

void trace_plan(Invocation& invocation, const Problem& problem, const Solution& plan) {
  if (!invocation.arguments.has("--trace")) return;
  std::size_t number = 0;
  for (const planner::Step& step : plan.steps) {
    const std::string cost = ", cost " + planner::spell_cost(step.cost, problem.cost_decimals);
    invocation.say(fmt::format("{}. {}{}{}{}", ++number, problem.vocabulary.spell(step.label),
                               problem.has_costs() ? cost : "", facts_line(problem, "takes", step.takes),
                               facts_line(problem, "gives", step.gives)));
  }
}

void write_plans(Invocation& invocation, const Problem& problem, std::span<const Solution> plans) {
  for (std::size_t index = 0; index < plans.size(); ++index) {
    trace_plan(invocation, problem, plans[index]);
    if (invocation.wants_json()) {
      invocation.json["plans"].push_back(plan_as_json(problem, plans[index]));
    } else {
      write_plan(invocation, problem, plans, index);
    }
  }
}

}  // namespace retort::cli
