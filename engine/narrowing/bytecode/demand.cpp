#include "engine/narrowing/bytecode/demand.hpp"

#include <algorithm>
#include <numeric>

#include "engine/narrowing/tuning.hpp"

namespace retort::bytecode {

std::vector<std::size_t> Demand::of_rule(const Rule& rule, int depth) {
  std::vector<std::size_t> variables;
  if (rule.conditions.empty()) {
    collect(rule.body, variables, depth);
  } else if (collect(rule.conditions.front().left, variables, depth)) {
    collect(rule.conditions.front().right, variables, depth);
  }
  return variables;
}

bool Demand::collect(Term expression, std::vector<std::size_t>& variables, int depth) {
  if (expression.is_variable()) variables.push_back(expression.variable_index());
  if (!expression.is_application() || expression.symbol().is_constructor()) return true;
  if (depth > tuning::deepest_demand) return false;
  if (expression.symbol().is_function()) {
    for (const std::size_t parameter : parameters_of(expression.symbol(), depth + 1))
      collect(expression[parameter], variables, depth + 1);
    return false;
  }
  return !expression.is_search() && std::ranges::all_of(expression.arguments(), [&](Term operand) {
    return collect(operand, variables, depth + 1);
  });
}

std::vector<std::size_t> Demand::parameters_of(Symbol function, int depth) {
  // A function that is being looked at counts as demanding nothing.
  if (const auto [known, is_new] = parameters_.try_emplace(function.index()); !is_new) return known->second;
  std::vector<std::size_t> demanded(program_[function].arity);
  std::iota(demanded.begin(), demanded.end(), 0);
  for (const Rule& rule : program_[function].rules) {
    const bool matches_nothing = std::ranges::all_of(rule.head.arguments(), &Term::is_variable);
    const std::vector<std::size_t> first =
        matches_nothing ? of_rule(rule, depth) : std::vector<std::size_t>();
    std::erase_if(demanded, [&](std::size_t parameter) {
      const Term pattern = rule.head[parameter];
      return pattern.is_variable() && std::ranges::count(first, pattern.variable_index()) == 0;
    });
  }
  return parameters_[function.index()] = demanded;
}

}  // namespace retort::bytecode
