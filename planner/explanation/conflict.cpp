#include "planner/explanation/conflict.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/limits/within_limits.hpp"
#include "engine/base/source/wording.hpp"

namespace retort::planner {
namespace {

class ConflictFinder {
 public:
  ConflictFinder(const GoalSearch& search, ConflictAllowance allowance, Budget& budget)
      : search_(search), left_(allowance), steps_for_one_(allowance.steps / 2), budget_(budget) {}

  SearchStatus attempt(std::vector<Wanted> parts) {
    if (!can_go_on()) return SearchStatus::limit;
    --left_.searches;
    SearchStatus status = SearchStatus::limit;
    within_limits(budget_, [&] { status = search_apart({.parts = std::move(parts)}); });
    return status;
  }

  /// Drops ever shorter runs of goals while the rest stay unsolvable, until none can go alone.
  std::vector<Wanted> shrink(std::vector<Wanted> parts) {
    for (std::size_t run = parts.size() / 2; run > 0; run = std::min(run / 2, parts.size() - 1)) {
      for (std::size_t at = 0; at < parts.size() && can_go_on();) {
        std::vector<Wanted> fewer = parts;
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
  std::optional<std::vector<Wanted>> single_or_pair(std::span<const Wanted> parts, std::size_t to_beat) {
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
  std::vector<Wanted> parts = problem.goal.parts;
  std::erase_if(
      parts, [&](const Wanted& part) { return problem.vocabulary.role(part.fact.symbol()) != Role::fact; });
  ConflictFinder finder(search, allowance, budget);
  if (problem.goal.exact && finder.attempt(parts) != SearchStatus::unsolvable)
    return describe_leftovers(problem);
  const std::vector<Wanted> conflict = finder.shrink(parts);
  if (conflict.size() == parts.size()) return describe_conflict(problem, conflict);
  return describe_conflict(problem, finder.single_or_pair(parts, conflict.size()).value_or(conflict));
}

Diagnostic describe_conflict(const Problem& problem, std::span<const Wanted> parts) {
  std::vector<std::string> goals;
  goals.reserve(parts.size());
  for (const Wanted& part : parts) goals.push_back(problem.vocabulary.spell(part.fact, part.count));
  return {parts.front().span,
          parts.size() == 1
              ? fmt::format("the goal {} cannot be reached: no sequence of steps leads to it", goals.front())
              : fmt::format("the goals {} conflict: no sequence of steps makes them hold together",
                            listed(goals))};
}

Diagnostic describe_leftovers(const Problem& problem) {
  return {problem.goal.span,
          "no sequence of steps leads to the goal's facts and no others, which 'exact: true' asks for"};
}

}  // namespace retort::planner
