#include "cli/report/plan_output.hpp"

#include <fmt/format.h>

#include "engine/base/source/width.hpp"
#include "engine/base/source/wording.hpp"
#include "planner/lifted/costs.hpp"

namespace retort::cli {
namespace {

using planner::Problem;
using planner::Solution;

/// After Ctrl-C or the time limit, printing goes on for about this many steps, and ends with a whole plan.
constexpr std::size_t steps_printed_in_a_hurry = 50'000;
constexpr std::size_t steps_traced_in_a_hurry = 2'000;
constexpr std::size_t bytes_written_at_once = 1 << 16;

/// The step limit gives the same output every time, so it never hurries the printing.
bool is_in_a_hurry(const Budget& budget) {
  return budget.reason() == StopReason::time || budget.reason() == StopReason::interrupt;
}

std::string facts_line(const Problem& problem, const char* verb, std::span<const planner::Copies> facts) {
  std::string line;
  for (const auto [fact, count] : facts) {
    line += (line.empty() ? fmt::format("\n   {} ", verb) : ", ") + problem.vocabulary.spell(fact, count);
  }
  return line;
}

void write_plan(Invocation& invocation, const Problem& problem, std::span<const Solution> plans,
                std::size_t index, bool is_shown) {
  const Solution& plan = plans[index];
  const bool is_pddl = problem.vocabulary.notation() == planner::Notation::pddl;
  std::string text = index > 0 ? "\n" : "";
  if (plans.size() > 1) {
    text += fmt::format("{} plan {} of {}: {}\n", is_pddl ? ';' : '#', index + 1, plans.size(),
                        size_of(problem, plan));
  }
  for (const planner::Step& step : plan.steps) {
    const std::string spelled = problem.vocabulary.spell(step.label);
    text.append(is_shown ? printable(spelled) : spelled).push_back('\n');
    if (text.size() < bytes_written_at_once) continue;
    invocation.write(text);
    text.clear();
  }
  if (is_pddl) {
    text += fmt::format("; cost = {} ({} cost)\n", planner::spell_cost(problem, plan),
                        problem.has_costs ? "general" : "unit");
  }
  invocation.write(text);
}

}  // namespace

Json plan_as_json(const Problem& problem, const Solution& plan) {
  Json steps = Json::array();
  for (const planner::Step& step : plan.steps) steps.push_back(problem.vocabulary.spell(step.label));
  Json json = {{"steps", std::move(steps)}, {"cost", Json::parse(planner::spell_cost(problem, plan))}};
  if (problem.metric) json["metric"] = Json::parse(planner::spell_metric(problem, plan));
  return json;
}

std::string size_of(const Problem& problem, const Solution& plan) {
  return fmt::format("{}, cost {}", counted(plan.steps.size(), "step"), planner::spell_cost(problem, plan));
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
    if (number >= steps_traced_in_a_hurry && is_in_a_hurry(invocation.context.budget)) return;
    const std::string cost = ", cost " + planner::spell_cost(problem, step);
    invocation.say(fmt::format("{}. {}{}{}{}", ++number, problem.vocabulary.spell(step.label),
                               problem.has_costs ? cost : "", facts_line(problem, "takes", step.takes),
                               facts_line(problem, "gives", step.gives)));
  }
}

std::size_t write_plans(Invocation& invocation, const Problem& problem, std::span<const Solution> plans) {
  const std::size_t most_late_steps =
      invocation.arguments.has("--trace") ? steps_traced_in_a_hurry : steps_printed_in_a_hurry;
  const bool is_shown = invocation.output.is_terminal();
  invocation.begin_list("plans");
  std::size_t late_steps = 0;
  for (std::size_t index = 0; index < plans.size(); ++index) {
    if (late_steps > most_late_steps) return index;
    if (is_in_a_hurry(invocation.context.budget)) late_steps += plans[index].steps.size() + 1;
    trace_plan(invocation, problem, plans[index]);
    if (invocation.wants_json()) {
      invocation.add_to_list("plans", dump(plan_as_json(problem, plans[index])));
    } else {
      write_plan(invocation, problem, plans, index, is_shown);
    }
  }
  return plans.size();
}

}  // namespace retort::cli
