#include "engine/calculi/admissibility.hpp"

#include <algorithm>

#include "engine/language/elaboration/elaborate.hpp"
#include "engine/language/terms/walk.hpp"

namespace retort::calculi {
namespace {

/// How often each variable occurs on the right of an approximation.
std::vector<std::size_t> count_productions(const AdmissibleGoal& goal) {
  std::vector<std::size_t> productions(goal.variable_count);
  for (const Statement& statement : goal.statements) {
    if (!statement.is_approximation()) continue;
    visit(statement.right, [&](Term part) {
      if (part.is_variable()) ++productions[part.variable_index()];
      return true;
    });
  }
  return productions;
}

/// Takes away approximations that use no variable still to be produced. Only a cycle can remain.
bool has_production_cycle(const AdmissibleGoal& goal, std::vector<std::size_t> productions) {
  std::vector<Statement> remaining = goal.statements;
  const auto take_away = [&](const Statement& statement) {
    if (!statement.is_approximation()) return true;
    if (std::ranges::any_of(variables_of(statement.left),
                            [&](std::size_t used) { return productions[used] > 0; }))
      return false;
    for (const std::size_t produced : variables_of(statement.right)) productions[produced] = 0;
    return true;
  };
  while (std::erase_if(remaining, take_away) > 0) {
  }
  return !remaining.empty();
}

bool keeps_types(const Program& program, const Goal& initial, const AdmissibleGoal& goal) {
  std::vector<Joinability> pairs;
  pairs.reserve(goal.statements.size() + initial.statements.size());
  for (const Statement& statement : goal.statements) pairs.push_back({statement.left, statement.right});
  for (const auto& [left, right] : initial.statements)
    pairs.push_back(
        {substitute(program.terms, left, goal.solved), substitute(program.terms, right, goal.solved)});
  return is_well_typed(program, pairs);
}

}  // namespace

std::optional<std::string_view> broken_condition(const Program& program, const Goal& initial,
                                                 const AdmissibleGoal& goal) {
  const auto produces_call = [](const Statement& statement) {
    return statement.is_approximation() && !statement.right.is_data();
  };
  if (std::ranges::any_of(goal.statements, produces_call) ||
      !std::ranges::all_of(goal.solved, &Term::is_data))
    return "only data terms are produced and bound";
  const std::vector<std::size_t> productions = count_productions(goal);
  if (std::ranges::any_of(productions, [](std::size_t count) { return count > 1; })) return "LIN";
  // An unbound variable of the user's is its own value, so this one test serves both conditions.
  for (const Term value : goal.solved)
    for (const std::size_t index : variables_of(value))
      if (productions[index] > 0) return "EX and SOL";
  if (has_production_cycle(goal, productions)) return "NCYC";
  if (!keeps_types(program, initial, goal)) return "well-typedness";
  return std::nullopt;
}

}  // namespace retort::calculi
