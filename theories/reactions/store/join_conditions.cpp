#include "theories/reactions/store/join_conditions.hpp"

#include <algorithm>

#include "engine/base/source/diagnostic.hpp"
#include "engine/language/terms/walk.hpp"
#include "theories/reactions/expressions.hpp"

namespace retort {

JoinConditions::JoinConditions(MatchContext& matching, const Reaction& reaction)
    : matching_(matching), reaction_(reaction) {
  for (const Term condition : reaction.conditions) {
    if (is_harmless(condition) && matching.switches.is_on(StoreShortCut::early_conditions)) {
      early_.push_back({condition, variables_of(condition)});
      if (matching.switches.is_on(StoreShortCut::equation_keys))
        early_.back().definitions = definitions_in(condition);
    } else {
      late_.push_back({condition, matching.may_vary(condition)});
    }
  }
}

std::vector<JoinConditions::Definition> JoinConditions::definitions_in(Term condition) {
  std::vector<Definition> definitions;
  if (!condition.has_head(builtin::primitive(Primitive::equal))) return definitions;
  for (const std::size_t side : {0, 1}) {
    const Term other = condition[1 - side];
    if (condition[side].is_variable())
      definitions.push_back({condition[side].variable_index(), other, variables_of(other)});
  }
  return definitions;
}

inline std::optional<Term> JoinConditions::evaluate_early(Term expression, const GroundBindings& bindings) {
  try {
    return matching_.evaluator.evaluate(expression, bindings.values());
  } catch (const Error&) {
    has_overflowed_ = true;
    return std::nullopt;
  }
}

bool JoinConditions::hold_so_far(GroundBindings& bindings, std::size_t depth) {
  for (Early& early : early_) {
    if (early.tested_at < depth) continue;
    early.tested_at = depth;
    if (bindings.are_bound(early.needs)) {
      if (evaluate_early(early.condition, bindings) == Term::boolean(false)) return false;
    } else if (!define(early, bindings)) {
      early.tested_at = untested;
    }
  }
  return true;
}

bool JoinConditions::define(const Early& early, GroundBindings& bindings) {
  for (const auto& [variable, expression, needs] : early.definitions) {
    if (!bindings.are_bound(needs)) continue;
    const std::optional<Term> value = evaluate_early(expression, bindings);
    return value && bindings.bind(variable, *value);
  }
  return false;
}

bool JoinConditions::hold_at_last(const GroundBindings& bindings) {
  const auto is_absent = [&](Term expression) {
    const std::optional<Term> element = matching_.evaluator.evaluate(expression, bindings.values());
    return element && !matching_.store.contains(*element);
  };
  const auto holds_late = [&](const Late& late) { return holds(late, bindings); };
  const auto holds_in_turn = [&](Term condition) { return holds_late({condition, true}); };
  return (has_overflowed_ ? std::ranges::all_of(reaction_.conditions, holds_in_turn)
                          : std::ranges::all_of(late_, holds_late)) &&
         std::ranges::all_of(reaction_.absent, is_absent);
}

bool JoinConditions::holds(const Late& late, const GroundBindings& bindings) {
  const std::optional<Term> first = matching_.evaluator.evaluate(late.condition, bindings.values());
  if (first != Term::boolean(false) || !late.has_several_values) return first == Term::boolean(true);
  return matching_.evaluator.machine().evaluate_all(late.condition, bindings.values()).size() > 1;
}

std::vector<std::size_t> JoinConditions::defined_variables() const {
  std::vector<std::size_t> variables;
  for (const Early& early : early_)
    for (const Definition& definition : early.definitions) variables.push_back(definition.variable);
  return variables;
}

}  // namespace retort
