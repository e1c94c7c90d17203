#include "planner/input/yaml/walks.hpp"

namespace retort::planner {
namespace {

/// Visits each fact in the action's formulas, and says whether an effect gives it.
template <typename Visitor>
void walk_facts_in_formulas(const Schema& action, const Visitor& visit) {
  const Formula* given = nullptr;
  const auto visit_part = [&](const Formula& part) {
    if (part.has_predicate()) visit(part, &part == given);
    if (part.kind == Formula::Kind::effect && part.operation == "give") given = part.operands.data();
  };
  for (const auto* formulas : {&action.conditions, &action.effects})
    for (const Formula& formula : *formulas) walk_formula(formula, visit_part);
  if (action.cost) walk_formula(*action.cost, visit_part);
  walk_arguments(
      {&action.takes, &action.needs, &action.forbids, &action.gives},
      [&](const Formula& argument, PredicateId, std::size_t) { walk_formula(argument, visit_part); });
}

Schema as_action(std::string name, const Statement& statement) {
  return {.name = std::move(name), .variables = statement.variables, .conditions = {statement.condition}};
}

std::vector<Schema> statements_as_actions(const Description& description) {
  std::vector<Schema> actions;
  for (const DerivedPredicate& derived : description.derived) {
    const Predicate& predicate = description.predicates[derived.predicate];
    FactPattern head{derived.predicate, {}, 1, derived.span};
    for (std::size_t i = 0; i < predicate.arity; ++i)
      head.arguments.push_back(Formula::variable(i, derived.span));
    actions.emplace_back(as_action(predicate.name, derived)).gives.push_back(std::move(head));
  }
  for (const Statement& each : description.goal_conditions) actions.push_back(as_action("goal", each));
  for (const Statement& each : description.constraints) actions.push_back(as_action("always", each));
  return actions;
}

}  // namespace

PredicateUses::PredicateUses(const Description& description)
    : is_given(description.predicates.size()), is_asked(description.predicates.size()) {
  for (const Fact& fact : description.initial) is_given[fact.predicate] = true;
  for (const Fact& fact : description.goal) is_asked[fact.predicate] = true;
  const auto note = [&](const Schema& action) {
    for (const FactPattern& pattern : action.gives) is_given[pattern.predicate] = true;
    for (const auto* patterns : {&action.takes, &action.needs, &action.forbids}) {
      for (const FactPattern& pattern : *patterns) is_asked[pattern.predicate] = true;
    }
    walk_facts_in_formulas(
        action, [&](const Formula& fact, bool gives) { (gives ? is_given : is_asked)[fact.index] = true; });
  };
  std::ranges::for_each(description.actions, note);
  std::ranges::for_each(statements_as_actions(description), note);
}

Description flattened(const Description& description) {
  Description flat = description;
  std::ranges::move(statements_as_actions(description), std::back_inserter(flat.actions));
  for (Schema& action : flat.actions) {
    walk_facts_in_formulas(Schema(action), [&](const Formula& fact, bool gives) {
      const bool is_type = description.predicates[fact.index].role == Role::type;
      std::vector<FactPattern>& list = gives ? action.gives : is_type ? action.present : action.needs;
      for (Formula& argument :
           list.emplace_back(FactPattern{fact.index, fact.operands, 1, fact.span}).arguments) {
        if (argument.kind != Formula::Kind::wildcard) continue;
        argument = Formula::variable(action.variables.size(), argument.span);
        action.variables.emplace_back("_");
      }
    });
  }
  return flat;
}

}  // namespace retort::planner
