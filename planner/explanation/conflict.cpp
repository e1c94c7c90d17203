#include "planner/explanation/conflict.hpp"

#include <algorithm>
#include <variant>

#include <fmt/format.h>

#include "engine/base/limits/within_limits.hpp"
#include "engine/base/source/wording.hpp"
#include "planner/explanation/failure.hpp"
#include "planner/explanation/formula_text.hpp"

namespace retort::planner {
namespace {

/// A fact of the goal, or one of its conditions.
using GoalPart = std::variant<Wanted, Requirement>;

Objective objective_of(std::span<const GoalPart> parts) {
  Objective goal;
  for (const GoalPart& part : parts) {
    if (const auto* wanted = std::get_if<Wanted>(&part)) goal.parts.push_back(*wanted);
    if (const auto* condition = std::get_if<Requirement>(&part)) goal.conditions.push_back(*condition);
  }
  return goal;
}

class ConflictFinder {
 public:
  ConflictFinder(const GoalSearch& search, ConflictAllowance allowance, Budget& budget)
      : search_(search), left_(allowance), steps_for_one_(allowance.steps / 2), budget_(budget) {}

  SearchStatus attempt(const std::vector<GoalPart>& parts) {
    if (!can_go_on()) return SearchStatus::limit;
    --left_.searches;
    SearchStatus status = SearchStatus::limit;
    within_limits(budget_, [&] { status = search_apart(objective_of(parts)); });
    return status;
  }

  /// Drops ever shorter runs of goals while the rest stay unsolvable, until none can go alone.
  std::vector<GoalPart> shrink(std::vector<GoalPart> parts) {
    for (std::size_t run = parts.size() / 2; run > 0; run = std::min(run / 2, parts.size() - 1)) {
      for (std::size_t at = 0; at < parts.size() && can_go_on();) {
        std::vector<GoalPart> fewer = parts;
        fewer.erase(fewer.begin() + at, fewer.begin() + std::min(at + run, parts.size()));
        if (!fewer.empty() && attempt(fewer) == SearchStatus::unsolvable) {
          parts = std::move(fewer);
        } else {
          at += run;
        }
      }
    }
    return parts;
  }

  /// Shrinking may end at a set that has no smaller conflict in it, while there is one elsewhere.
  std::optional<std::vector<GoalPart>> single_or_pair(std::span<const GoalPart> parts, std::size_t to_beat) {
    for (std::size_t i = 0; to_beat > 1 && i < parts.size(); ++i) {
      if (attempt({parts[i]}) == SearchStatus::unsolvable) return {{parts[i]}};
    }
    for (std::size_t i = 0; to_beat > 2 && i < parts.size(); ++i) {
      for (std::size_t j = i + 1; j < parts.size() && can_go_on(); ++j) {
        if (attempt({parts[i], parts[j]}) == SearchStatus::unsolvable) return {{parts[i], parts[j]}};
      }
    }
    return std::nullopt;
  }

 private:
  /// The search has a budget of its own, so that its step limit does not stop the whole run.
  SearchStatus search_apart(const Objective& goal) {
    Context trial(
        {.steps = std::min(left_.steps, steps_for_one_), .memory = budget_.memory_limit(), .whole = &budget_},
        1);
    SearchStatus status = SearchStatus::limit;
    try {
      within_limits(trial.budget, [&] { status = search_(goal, trial); });
    } catch (const Error&) {
      // The user's arithmetic failed on the way to a goal that the user never set, which tells nothing.
      status = SearchStatus::limit;
    }
    left_.steps -= std::min(left_.steps, trial.budget.steps());
    return status;
  }

  bool can_go_on() const { return left_.searches > 0 && left_.steps > 0 && !budget_.stopped(); }

  const GoalSearch& search_;
  ConflictAllowance left_;
  const std::uint64_t steps_for_one_;
  Budget& budget_;
};

}  // namespace

Diagnostic find_conflict(const Problem& problem, const GoalSearch& search, ConflictAllowance allowance,
                         Budget& budget) {
  std::vector<GoalPart> parts;
  for (const Wanted& part : problem.goal.parts)
    if (problem.vocabulary.role(part.fact.symbol()) == Role::fact) parts.emplace_back(part);
  parts.insert(parts.end(), problem.goal.conditions.begin(), problem.goal.conditions.end());
  ConflictFinder finder(search, allowance, budget);
  if (problem.goal.exact && finder.attempt(parts) != SearchStatus::unsolvable)
    return describe_leftovers(problem);
  std::vector<GoalPart> conflict = finder.shrink(parts);
  if (conflict.size() < parts.size())
    conflict = finder.single_or_pair(parts, conflict.size()).value_or(conflict);
  return describe_conflict(problem, objective_of(conflict));
}

Diagnostic describe_conflict(const Problem& problem, const Objective& conflict) {
  std::vector<std::string> goals;
  goals.reserve(conflict.parts.size() + conflict.conditions.size());
  for (const Wanted& part : conflict.parts) goals.push_back(problem.vocabulary.spell(part.fact, part.count));
  for (const Requirement& each : conflict.conditions) goals.push_back(spell_formula(problem, each.formula));
  const char* steps = problem.constraints.empty() ? "steps" : "steps that keeps to 'always' and 'never'";
  return {conflict.parts.empty() ? conflict.conditions.front().span : conflict.parts.front().span,
          goals.size() == 1 ? fmt::format("the goal {} cannot be reached: no sequence of {} leads to it",
                                          goals.front(), steps)
                            : fmt::format("the goals {} conflict: no sequence of {} makes them hold together",
                                          listed(goals), steps)};
}

std::string describe_breach(const Problem& problem, const Requirement& constraint,
                            formulas::Interpreter& interpreter) {
  interpreter.bind({});
  return fmt::format("breaks the constraint on line {}, which needs {}", Diagnostic(constraint.span, "").line,
                     explain_failure(problem, constraint.formula, interpreter).wanted);
}

Diagnostic describe_leftovers(const Problem& problem) {
  return {problem.goal.span,
          "no sequence of steps leads to the goal's facts and no others, which 'exact: true' asks for"};
}

}  // namespace retort::planner
