#include "planner/input/plain.hpp"

#include <algorithm>

namespace retort::planner {
namespace {

void name_computed_arguments(Schema& action) {
  for (std::vector<FactPattern>* patterns : {&action.takes, &action.needs}) {
    for (FactPattern& pattern : *patterns) {
      for (Formula& argument : pattern.arguments) {
        if (argument.operands.empty()) continue;
        const Formula variable = Formula::variable(action.declared++, argument.span);
        action.variables.emplace_back("value");
        action.conditions.push_back(
            operation(Formula::Kind::comparison, "==", argument.span, variable, argument));
        argument = variable;
      }
    }
  }
}

}  // namespace

bool is_plain(const Formula& formula, const Description& description) {
  if (formula.kind == Formula::Kind::name) return !description.names[formula.index].is_fraction();
  return formula.kind <= Formula::Kind::choice && formula.operation != "implies" &&
         formula.operation != "quotient" && std::ranges::all_of(formula.operands, [&](const Formula& part) {
           return is_plain(part, description);
         });
}

bool has_plain_conditions(const Description& description) {
  const auto are_plain = [&](const std::vector<Formula>& list) {
    return std::ranges::all_of(list, [&](const Formula& each) { return is_plain(each, description); });
  };
  const auto has_fraction = [&](const Fact& fact) {
    return std::ranges::any_of(fact.arguments,
                               [&](NameId name) { return description.names[name].is_fraction(); });
  };
  for (const Schema& s : description.actions) {
    for (const auto* patterns : {&s.takes, &s.needs, &s.present, &s.forbids, &s.gives})
      if (!std::ranges::all_of(*patterns, are_plain, &FactPattern::arguments)) return false;
    if (!are_plain(s.conditions)) return false;
  }
  return description.derived.empty() && description.goal_conditions.empty() &&
         description.constraints.empty() && std::ranges::none_of(description.initial, has_fraction) &&
         std::ranges::none_of(description.goal, has_fraction);
}

void make_plain(Description& description) {
  description.is_plain = true;
  std::ranges::for_each(description.actions, name_computed_arguments);
}

}  // namespace retort::planner
