#include "theories/reactions/store/join_conditions.hpp"

#include <algorithm>

#include "engine/base/source/diagnostic.hpp"
#include "theories/reactions/algebra.hpp"
#include "theories/reactions/batch.hpp"
#include "theories/reactions/computed_keys.hpp"
#include "theories/reactions/definitions.hpp"
#include "theories/reactions/store/store_join.hpp"

namespace retort {

namespace {

/// Its labels are the variables that the whole reaction binds for it.
Reaction witness_of(Term item, const Reaction& whole) {
  const Absence absence(item);
  Reaction witness{.rule = whole.rule,
                   .variables = whole.variables,
                   .present = {absence.pattern},
                   .conditions = absence.conditions};
  for (const std::size_t variable : outer_variables_in(item, whole))
    witness.labels.push_back(Term::variable(variable));
  return witness;
}

}  // namespace

/// An absence is a join of its own, of one pattern, which must find nothing.
struct JoinConditions::Forbidden {
  Forbidden(MatchContext& matching, const Reaction& whole, Term item)
      : needs(outer_variables_in(item, whole)), witness(witness_of(item, whole)), join(matching, witness) {}

  bool has_witness(const GroundBindings& bindings) {
    join.start_within(bindings, needs);
    return join.next();
  }

  const std::vector<std::size_t> needs;
  const Reaction witness;
  StoreJoin join;
  bool is_early = false;
  std::size_t tested_at = untested;
};

JoinConditions::JoinConditions(MatchContext& matching, const Reaction& reaction)
    : matching_(matching), reaction_(reaction), matched_(matched_variables(reaction)) {
  const std::vector<bool> defines = definitions_of(reaction);
  const std::size_t before_absences = conditions_before_absences(reaction);
  for (std::size_t i = 0; i < before_absences; ++i) add_condition(reaction.conditions[i], defines[i]);
  for (const Term item : reaction.forbidden) add_absence(item);
  for (std::size_t i = before_absences; i < defines.size(); ++i) add_condition(reaction.conditions[i], true);
}

JoinConditions::JoinConditions(JoinConditions&&) noexcept = default;
JoinConditions::~JoinConditions() = default;

void JoinConditions::add_condition(Term condition, bool is_definition) {
  const StoreSwitches switches = matching_.switches;
  const bool finds_keys = switches.is_on(StoreShortCut::equation_keys);
  if (finds_keys && is_call_of(condition, Primitive::equal))
    condition = inline_calls(matching_.program, condition);
  conditions_.push_back(condition);
  const bool may_be_early = !is_definition && switches.is_on(StoreShortCut::early_conditions);
  const bool is_early = may_be_early && is_harmless(condition);
  tests_.push_back({condition, nullptr, !is_early && matching_.may_vary(condition), is_early});
  if (is_early || (may_be_early && finds_keys && may_serve_as_key(matching_.program, condition)))
    early_.push_back({condition, variables_of(condition),
                      finds_keys ? solutions_of(condition) : std::vector<Solved>(), !is_early});
}

void JoinConditions::add_absence(Term item) {
  Forbidden& added = *absences_.emplace_back(std::make_unique<Forbidden>(matching_, reaction_, item));
  added.is_early =
      matching_.switches.is_on(StoreShortCut::early_absences) && is_speculable(matching_.program, item);
  tests_.push_back({.absence = &added, .is_early = added.is_early});
}

std::vector<JoinConditions::Solved> JoinConditions::solutions_of(Term condition) const {
  std::vector<Solved> solutions;
  if (!is_call_of(condition, Primitive::equal)) return solutions;
  for (const std::size_t index : variables_of(condition)) {
    const Term variable = Term::variable(index);
    if (!matched_[index]) continue;
    if (const auto solved = solve_for(matching_.program.terms, variable, condition[0], condition[1], true))
      solutions.push_back({index, solved->value, variables_of(solved->value),
                           condition[0] != variable && condition[1] != variable});
  }
  return solutions;
}

inline std::optional<Term> JoinConditions::evaluate_early(Term expression, const GroundBindings& bindings) {
  try {
    return matching_.evaluator.evaluate(expression, bindings.values());
  } catch (const Error&) {
    has_failed_early_ = true;
    return std::nullopt;
  }
}

bool JoinConditions::hold_so_far(GroundBindings& bindings, std::size_t depth) {
  for (Early& early : early_) {
    if (early.tested_at < depth) continue;
    early.tested_at = depth;
    if (!bindings.are_bound(early.needs)) {
      if (!define(early, bindings)) early.tested_at = untested;
    } else if (!early.is_key_only && evaluate_early(early.condition, bindings) == Term::boolean(false)) {
      return false;
    }
  }
  for (const auto& absence : absences_) {
    if (!absence->is_early || absence->tested_at < depth) continue;
    absence->tested_at = bindings.are_bound(absence->needs) ? depth : untested;
    if (absence->tested_at == depth && is_blocked_early(*absence, bindings)) return false;
  }
  return true;
}

bool JoinConditions::define(const Early& early, GroundBindings& bindings) {
  for (const auto& [variable, expression, needs, for_integers] : early.solutions) {
    if (!bindings.are_bound(needs)) continue;
    const std::optional<Term> value = evaluate_early(expression, bindings);
    return value && (!for_integers || value->is_integer()) && bindings.bind(variable, *value);
  }
  return false;
}

bool JoinConditions::is_blocked_early(Forbidden& absence, const GroundBindings& bindings) {
  try {
    return absence.has_witness(bindings);
  } catch (const Error&) {
    has_failed_early_ = true;
    return false;
  }
}

std::size_t JoinConditions::first_blocked(const GroundBindings& bindings, std::size_t depth) {
  for (const auto& absence : absences_)
    if (absence->tested_at < depth && is_blocked_early(*absence, bindings)) depth = absence->tested_at;
  return depth;
}

bool JoinConditions::hold_at_last(GroundBindings& bindings, std::vector<std::vector<Term>>& alternatives) {
  const auto is_absent = [&](Term expression) {
    const std::optional<Term> element = matching_.evaluator.evaluate(expression, bindings.values());
    return element && !matching_.store.contains(*element);
  };
  return hold_from(0, bindings, alternatives) && std::ranges::all_of(reaction_.absent, is_absent);
}

// What uses a defined variable cannot have been tested early, so from the first definition on all is tested.
bool JoinConditions::hold_from(std::size_t first, GroundBindings& bindings,
                               std::vector<std::vector<Term>>& alternatives) {
  bool tests_all = has_failed_early_ || first > 0;
  for (std::size_t i = first; i < tests_.size(); ++i) {
    const Test& test = tests_[i];
    const bool defines =
        test.absence == nullptr && test.condition.has_head(builtin::primitive(Primitive::equal)) &&
        test.condition[0].is_variable() && !bindings.is_bound(test.condition[0].variable_index());
    if (!defines) {
      if ((tests_all || !test.is_early) && !holds(test, bindings)) return false;
      continue;
    }
    tests_all = true;
    const std::size_t name = test.condition[0].variable_index();
    if (!test.has_several_values) {
      const std::optional<Term> value = matching_.evaluator.evaluate(test.condition[1], bindings.values());
      if (!value) return false;
      bindings.bind(name, *value);
      continue;
    }
    std::vector<std::vector<Term>> found;
    const std::size_t mark = bindings.mark();
    for (const Term value :
         matching_.evaluator.machine().evaluate_all(test.condition[1], bindings.values())) {
      bindings.bind(name, value);
      std::vector<std::vector<Term>> others;
      if (hold_from(i + 1, bindings, others))
        found.emplace_back(bindings.values().begin(), bindings.values().end());
      found.insert(found.end(), others.rbegin(), others.rend());
      bindings.undo(mark);
    }
    if (found.empty()) return false;
    alternatives.assign(found.rbegin(), found.rend() - 1);
    return bindings.adopt(found.front());
  }
  return true;
}

bool JoinConditions::holds(const Test& test, const GroundBindings& bindings) {
  if (test.absence != nullptr) return !test.absence->has_witness(bindings);
  const std::optional<Term> first = matching_.evaluator.evaluate(test.condition, bindings.values());
  if (first != Term::boolean(false) || !test.has_several_values) return first == Term::boolean(true);
  return matching_.evaluator.machine().evaluate_all(test.condition, bindings.values()).size() > 1;
}

std::vector<std::size_t> JoinConditions::defined_variables() const {
  std::vector<std::size_t> variables;
  for (const Early& early : early_)
    for (const Solved& solved : early.solutions) variables.push_back(solved.variable);
  return variables;
}

std::uint64_t JoinConditions::tried() const {
  std::uint64_t sum = 0;
  for (const auto& absence : absences_) sum += absence->join.tried();
  return sum;
}

}  // namespace retort
