#include "planner/input/sorts.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/base/source/unicode.hpp"

namespace retort::planner {

Sorts::Sorts(const Description& description) : description_(description) {
  for (const Predicate& predicate : description.predicates)
    first_argument_.push_back(add_places(predicate.arity));
  for (const auto* facts : {&description.initial, &description.goal}) {
    for (const Fact& fact : *facts) {
      for (std::size_t i = 0; i < fact.arguments.size(); ++i) {
        add_name(fact.arguments[i], first_argument_[fact.predicate] + i);
      }
    }
  }
  for (const Schema& action : description.actions) add_action(action);
  for (const DerivedPredicate& derived : description.derived) {
    const std::size_t scope = add_scope(derived.variables);
    for (std::size_t i = 0; i < description.predicates[derived.predicate].arity; ++i)
      unite(first_variable_[scope] + i, first_argument_[derived.predicate] + i);
    add_condition(scope, derived.condition);
  }
  for (const auto* statements : {&description.goal_conditions, &description.constraints})
    for (const Statement& each : *statements) add_condition(add_scope(each.variables), each.condition);
  order_numbers_only();
  check_computed_variables();
}

Sort Sorts::of_argument(PredicateId predicate, std::size_t position) const {
  return of_class(first_argument_[predicate] + position);
}

Sort Sorts::of_variable(std::size_t action, std::size_t variable) const {
  const std::size_t place = first_variable_[action] + variable;
  return places_[place].computed != nullptr ? Sort::integer : of_class(place);
}

bool Sorts::passes_over_names(std::size_t scope, std::size_t variable) const {
  const std::size_t place = first_variable_[scope] + variable;
  return places_[place].computed != nullptr &&
         (places_[root(place)].name || places_[root(place)].has_anything);
}

Sort Sorts::of_operands(const Formula& comparison) const {
  return of_class(comparisons_.at(&comparison));
}

bool Sorts::are_mixed() const {
  return std::ranges::any_of(places_, [](const Place& place) { return place.name && place.has_integer; });
}

std::size_t Sorts::add_places(std::size_t count) {
  const std::size_t first = places_.size();
  for (std::size_t i = 0; i < count; ++i) places_.push_back({.parent = first + i});
  return first;
}

std::size_t Sorts::root(std::size_t place) const {
  while (places_[place].parent != place)
    place = places_[place].parent = places_[places_[place].parent].parent;
  return place;
}

void Sorts::unite(std::size_t a, std::size_t b) {
  Place& joined = places_[root(a)];
  Place& whole = places_[root(b)];
  joined.parent = whole.parent;
  if (!whole.name) whole.name = joined.name;
  whole.has_integer |= joined.has_integer;
  whole.has_anything |= joined.has_anything;
}

Sort Sorts::of_class(std::size_t place) const {
  return places_[root(place)].name ? Sort::object : Sort::integer;
}

std::size_t Sorts::add_scope(const std::vector<std::string>& variables) {
  first_variable_.push_back(add_places(variables.size()));
  variables_.push_back(&variables);
  return variables_.size() - 1;
}

void Sorts::add_action(const Schema& action) {
  const std::size_t scope = add_scope(action.variables);
  for (const auto* patterns : {&action.takes, &action.needs, &action.present, &action.forbids, &action.gives,
                               &action.deletes, &action.adds}) {
    for (const FactPattern& pattern : *patterns) add_arguments(scope, pattern.predicate, pattern.arguments);
  }
  for (const Formula& condition : action.conditions) add_condition(scope, condition);
  for (const Formula& effect : action.effects) add_effect(scope, effect);
  if (action.cost) add_number(scope, *action.cost);
}

void Sorts::add_arguments(std::size_t action, PredicateId predicate, std::span<const Formula> arguments) {
  for (std::size_t i = 0; i < arguments.size(); ++i)
    add_value(action, arguments[i], first_argument_[predicate] + i);
}

void Sorts::add_quantifier(std::size_t action, const Formula& quantifier) {
  const Formula& domain = quantifier.operands[0];
  const std::size_t place = first_variable_[action] + quantifier.index;
  if (domain.kind == Formula::Kind::fact) add_arguments(action, domain.index, domain.operands);
  if (domain.kind == Formula::Kind::universe) places_[root(place)].has_anything = true;
  if (domain.kind == Formula::Kind::range) add_value(action, domain, place);
}

void Sorts::add_effect(std::size_t action, const Formula& effect) {
  const bool is_each = effect.kind == Formula::Kind::quantifier;
  if (is_each) add_quantifier(action, effect);
  for (const Formula& operand : std::span(effect.operands).subspan(is_each ? 1 : 0)) {
    const bool is_first = &operand == effect.operands.data();
    if (is_each || effect.operation == "and" || (effect.operation == "when" && !is_first)) {
      add_effect(action, operand);
    } else if (effect.operation == "when") {
      add_condition(action, operand);
    } else {
      add_number(action, operand);
    }
  }
}

void Sorts::add_name(NameId name, std::size_t place) {
  Place& whole = places_[root(place)];
  if (description_.names[name].is_number) {
    whole.has_integer = true;
  } else if (!whole.name) {
    whole.name = name;
  }
}

void Sorts::add_value(std::size_t action, const Formula& value, std::size_t place) {
  switch (value.kind) {
    case Formula::Kind::variable: unite(first_variable_[action] + value.index, place); break;
    case Formula::Kind::name: add_name(value.index, place); break;
    case Formula::Kind::wildcard: break;
    case Formula::Kind::choice:
      add_condition(action, value.operands[0]);
      add_value(action, value.operands[1], place);
      add_value(action, value.operands[2], place);
      break;
    default: add_number(action, value); places_[root(place)].has_integer = true;
  }
}

void Sorts::add_number(std::size_t action, const Formula& number) {
  if (number.has_predicate()) return add_arguments(action, number.index, number.operands);
  if (number.kind == Formula::Kind::variable) {
    places_[first_variable_[action] + number.index].computed = &number;
  } else if (number.kind == Formula::Kind::name && !description_.names[number.index].is_number) {
    const std::string& name = description_.names[number.index].text;
    const std::string nearest = suggestion(name, *variables_[action]);
    const bool looks_subtracted = name.find('-') != std::string::npos;
    const bool looks_numeric = is_digit(name[0]);
    refuse(number.span, fmt::format("'{}' is a name, but a number must stand here{}", name,
                                    looks_subtracted   ? "; subtraction needs spaces around the '-'"
                                    : looks_numeric    ? "; an integer is digits alone, with no leading zero"
                                    : !nearest.empty() ? nearest
                                    : action < description_.actions.size()
                                        ? "; a variable must be in the header or under 'with'"
                                        : "; no header or quantifier has a variable of that name"));
  }
  for (const Formula& operand : number.operands) {
    if (number.kind == Formula::Kind::choice && &operand == number.operands.data()) {
      add_condition(action, operand);
    } else {
      add_number(action, operand);
    }
  }
}

void Sorts::add_condition(std::size_t action, const Formula& condition) {
  if (condition.has_predicate()) return add_arguments(action, condition.index, condition.operands);
  if (condition.kind == Formula::Kind::quantifier) {
    add_quantifier(action, condition);
    return add_condition(action, condition.operands[1]);
  }
  if (condition.kind != Formula::Kind::comparison) {
    for (const Formula& operand : condition.operands) add_condition(action, operand);
    return;
  }
  const auto [known, is_new] = comparisons_.try_emplace(&condition, places_.size());
  if (!is_new) return;
  const std::size_t place = add_places(1);
  for (const Formula& operand : condition.operands) add_value(action, operand, place);
  if (condition.operation != "==" && condition.operation != "!=") orderings_.push_back({action, &condition});
}

/// Names have an order and so have numbers, but no name is less than a number.
void Sorts::order_numbers_only() {
  for (const auto [action, comparison] : orderings_) {
    if (!places_[root(comparisons_.at(comparison))].has_integer) continue;
    for (const Formula& operand : comparison->operands) add_number(action, operand);
    comparisons_[comparison] = add_places(1);
  }
}

void Sorts::check_computed_variables() const {
  for (std::size_t action = 0; action < variables_.size(); ++action) {
    const std::vector<std::string>& variables = *variables_[action];
    for (std::size_t i = 0; i < variables.size(); ++i) {
      const Formula* computed = places_[first_variable_[action] + i].computed;
      const Place& whole = places_[root(first_variable_[action] + i)];
      if (computed == nullptr || !whole.name || whole.has_integer || whole.has_anything) continue;
      refuse(computed->span, fmt::format("'{}' is used as a number, but it stands for names such as '{}'",
                                         variables[i], description_.names[*whole.name].text));
    }
  }
}

}  // namespace retort::planner
