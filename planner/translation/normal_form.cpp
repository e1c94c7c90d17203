#include "planner/translation/normal_form.hpp"

#include <algorithm>

#include "planner/input/decimal.hpp"
#include "planner/input/sorts.hpp"

namespace retort::planner {
namespace {

/// Where a cost needs more, `search_with_rounding` finds that out.
constexpr int most_places_at_first = 6;

Formula as_fact(const FactPattern& pattern) {
  return Formula::about(Formula::Kind::fact, pattern.predicate, pattern.arguments, pattern.span);
}

Formula is_a_number(std::size_t variable, Span span) {
  return operation(Formula::Kind::logic, "isNumber", span, Formula::variable(variable, span));
}

void guard_quantifiers(Formula& formula, const std::vector<bool>& needs_guard) {
  walk_formula(formula, [&](Formula& part) {
    if (part.kind != Formula::Kind::quantifier || !needs_guard[part.index]) return;
    const bool is_effect = part.operation == "each";
    part.operands[1] = operation(is_effect ? Formula::Kind::effect : Formula::Kind::logic,
                                 is_effect                 ? "when"
                                 : part.operation == "all" ? "implies"
                                                           : "and",
                                 part.span, is_a_number(part.index, part.span), std::move(part.operands[1]));
  });
}

/// A pattern with computed arguments joins them only if a variable needs it.
void add_binders(Schema& action) {
  std::vector<FactPattern> binders;
  std::vector<bool> is_bound(action.declared);
  const auto is_computed = [](const Formula& argument) { return !argument.operands.empty(); };
  const auto is_unbound = [&](const Formula& argument) {
    return argument.kind == Formula::Kind::variable && !is_bound[argument.index];
  };
  for (const bool with_arithmetic : {false, true}) {
    for (const auto* patterns : {&action.takes, &action.needs, &action.present}) {
      for (const FactPattern& pattern : *patterns) {
        if (std::ranges::any_of(pattern.arguments, is_computed) != with_arithmetic) continue;
        if (with_arithmetic && std::ranges::none_of(pattern.arguments, is_unbound)) continue;
        for (Formula& argument : binders.emplace_back(pattern).arguments) {
          if (argument.kind == Formula::Kind::variable) is_bound[argument.index] = true;
          if (is_computed(argument)) argument = operation(Formula::Kind::wildcard, "", argument.span);
        }
      }
    }
  }
  action.present = std::move(binders);
}

void normalise_action(Schema& action, const std::vector<bool>& needs_guard, Description& description) {
  add_binders(action);
  std::vector<Formula> guards;
  for (std::size_t variable = 0; variable < action.declared; ++variable)
    if (needs_guard[variable]) guards.push_back(is_a_number(variable, action.span));
  action.conditions.insert(action.conditions.begin(), guards.begin(), guards.end());
  for (const FactPattern& pattern : std::exchange(action.forbids, {}))
    action.conditions.push_back(operation(Formula::Kind::logic, "not", pattern.span, as_fact(pattern)));
  std::vector<Formula> effects;
  const auto add = [&](const char* kind, std::vector<FactPattern>& patterns, bool is_counted) {
    for (const FactPattern& pattern : std::exchange(patterns, {})) {
      effects.push_back(operation(Formula::Kind::effect, kind, pattern.span, as_fact(pattern)));
      if (is_counted)
        effects.back().operands.push_back(description.number(std::to_string(pattern.count), pattern.span));
    }
  };
  add("take", action.takes, true);
  add("need", action.needs, true);
  add("give", action.gives, true);
  add("erase", action.deletes, false);
  add("ensure", action.adds, false);
  action.effects.insert(action.effects.begin(), effects.begin(), effects.end());
  action.effects.push_back(operation(Formula::Kind::effect, "charge", action.span,
                                     action.cost ? *action.cost : description.number("1", action.span)));
  for (auto* formulas : {&action.conditions, &action.effects})
    for (Formula& formula : *formulas) guard_quantifiers(formula, needs_guard);
}

int places_of(const Name& name) {
  if (!name.is_fraction()) return 0;
  const std::optional<Decimal> decimal = Decimal::parse(name.text);
  return static_cast<int>(
      std::min<std::int64_t>(decimal ? decimal->places() : INT_MAX, most_places_at_first));
}

/// `in_data` is the most that any number has, which is taken for what a variable or a function may have.
int places_of(const Formula& number, const Description& description, int in_data) {
  switch (number.kind) {
    case Formula::Kind::name: return places_of(description.names[number.index]);
    case Formula::Kind::variable:
    case Formula::Kind::value: return in_data;
    case Formula::Kind::arithmetic:
    case Formula::Kind::choice: break;
    default: return 0;
  }
  int places = 0;
  for (const Formula& operand : number.operands) {
    const int own = places_of(operand, description, in_data);
    places = number.operation == "*" ? places + own : std::max(places, own);
  }
  const bool may_not_end = number.operation == "quotient" || (number.operation == "/" && in_data > 0);
  return may_not_end ? most_places_at_first : std::min(places, most_places_at_first);
}

}  // namespace

void normalise(Description& description) {
  std::vector<Statement*> statements;
  statements.reserve(description.derived.size());
  for (Statement& each : description.derived) statements.push_back(&each);
  for (auto* list : {&description.goal_conditions, &description.constraints})
    for (Statement& each : *list) statements.push_back(&each);
  std::vector<std::vector<bool>> needs_guard;
  {
    const Sorts sorts(description);
    const auto add_scope = [&](std::size_t variables) {
      needs_guard.emplace_back();
      for (std::size_t i = 0; i < variables; ++i)
        needs_guard.back().push_back(sorts.passes_over_names(needs_guard.size() - 1, i));
    };
    for (const Schema& action : description.actions) add_scope(action.variables.size());
    for (const Statement* each : statements) add_scope(each->variables.size());
  }
  auto scope = needs_guard.begin();
  for (Schema& action : description.actions) normalise_action(action, *scope++, description);
  for (std::size_t i = 0; i < statements.size(); ++i, ++scope) {
    Formula& condition = statements[i]->condition;
    guard_quantifiers(condition, *scope);
    if (i >= description.derived.size()) continue;
    const Span span = condition.span;
    for (std::size_t argument = description.predicates[description.derived[i].predicate].arity;
         argument-- > 0;)
      if ((*scope)[argument])
        condition =
            operation(Formula::Kind::logic, "and", span, is_a_number(argument, span), std::move(condition));
  }
}

int places_of_costs(const Description& description) {
  int in_data = 0;
  for (const Name& name : description.names) in_data = std::max(in_data, places_of(name));
  int places = 0;
  for (const Schema& action : description.actions) {
    for (const Formula& effect : action.effects) {
      walk_formula(effect, [&](const Formula& part) {
        if (action.cost && (part.operation == "charge" || part.operation == "worsen"))
          places = std::max(places, places_of(part.operands[0], description, in_data));
      });
    }
  }
  return places;
}

}  // namespace retort::planner
