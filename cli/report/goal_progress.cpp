#include "cli/report/goal_progress.hpp"

#include "cli/report/page.hpp"
#include "planner/explanation/formula_text.hpp"
#include "planner/lifted/simulator.hpp"
#include "theories/multiset/strategies.hpp"

namespace retort::cli {
namespace {

/// On the way to the goal a condition may well divide by zero, and then it does not hold.
bool holds_in(planner::Simulator& simulator, const planner::Requirement& condition) {
  try {
    return simulator.evaluate(condition) == formulas::yes;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace

GoalProgress::GoalProgress(const planner::Problem& problem, std::size_t most_parts) : problem_(problem) {
  const planner::Objective& goal = problem.goal;
  for (const std::uint64_t index : sample_evenly(goal.parts.size() + goal.conditions.size(), most_parts)) {
    if (index < goal.parts.size()) {
      facts_.push_back(goal.parts[index]);
    } else {
      conditions_.push_back(goal.conditions[index - goal.parts.size()]);
    }
  }
}

std::vector<std::string> GoalProgress::texts() const {
  std::vector<std::string> texts;
  texts.reserve(facts_.size() + conditions_.size());
  for (const planner::Wanted& part : facts_)
    texts.push_back(abridged(problem_.vocabulary.spell(part.fact, part.count)));
  for (const planner::Requirement& condition : conditions_)
    texts.push_back(planner::spell_formula(problem_, condition.formula));
  return texts;
}

Json GoalProgress::along(const planner::Solution& plan, std::size_t steps, Effort most) const {
  Budget unlimited(no_limits);  // The job's own may have stopped.
  planner::Simulator simulator(problem_, default_strategy(), unlimited);
  absl::flat_hash_map<Term, std::vector<std::size_t>> parts_by_fact;
  for (std::size_t part = 0; part < facts_.size(); ++part) parts_by_fact[facts_[part].fact].push_back(part);

  std::vector<std::vector<std::size_t>> turns(facts_.size() + conditions_.size());
  std::size_t all_turns = 0;
  std::size_t known = 0;
  const auto record = [&](std::size_t part, bool holds) {
    if (holds == (turns[part].size() % 2 == 1)) return;
    turns[part].push_back(known);
    ++all_turns;
  };
  const auto check_fact = [&](Term fact) {
    if (const auto parts = parts_by_fact.find(fact); parts != parts_by_fact.end())
      for (const std::size_t part : parts->second)
        record(part, facts_[part].is_met_by(simulator.count(fact)));
  };
  const auto check_conditions = [&] {
    for (std::size_t i = 0; i < conditions_.size(); ++i)
      record(facts_.size() + i, holds_in(simulator, conditions_[i]));
  };
  const auto can_go_on = [&] {
    const std::uint64_t evaluations = known * conditions_.size() + simulator.interpreter().instances();
    return all_turns < most.turns && evaluations < most.evaluations;
  };

  for (const planner::Wanted& part : facts_) check_fact(part.fact);
  check_conditions();
  while (known < steps && can_go_on()) {
    const planner::Step& step = plan.steps[known++];
    simulator.apply(step);
    for (const auto* facts : {&step.takes, &step.gives})
      for (const planner::Copies copies : *facts) check_fact(copies.fact);
    check_conditions();
  }
  return {{"turns", turns}, {"known", known}};
}

}  // namespace retort::cli
