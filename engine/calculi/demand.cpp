// Needed arguments are those of needed narrowing (Antoy, Echahed and Hanus), found from the rules that are
// still viable and not from a definitional tree.

#include "engine/calculi/demand.hpp"

#include <algorithm>

#include <absl/container/flat_hash_set.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/calculi/applicability.hpp"
#include "engine/calculi/primitive.hpp"
#include "engine/calculi/tuning.hpp"

namespace retort::calculi {
namespace {

/// The value that operators and connectives already have, or else some expression that is no value.
Term peek(Term expression, Setting& setting, std::size_t depth = tuning::deepest_peek) {
  if (depth == 0 || expression.is_data() || expression.is_search()) return expression;
  const auto operand = [&](std::size_t i) { return peek(expression[i], setting, depth - 1); };
  const Symbol head = expression.symbol();
  if (builtin::is_connective(head)) {
    const Term test = operand(0);
    if (!test.is_value()) return expression;
    const bool holds = test == Term::boolean(true);
    if (head == builtin::negation) return Term::boolean(!holds);
    if (head == builtin::if_then_else) return operand(holds ? 1 : 2);
    return holds == (head == builtin::disjunction) ? test : operand(1);
  }
  if (!head.is_primitive()) return expression;
  std::vector<Term> values;
  for (std::size_t i = 0; i < expression.arguments().size(); ++i)
    if (!values.emplace_back(operand(i)).is_value()) return expression;
  try {
    return *setting.operations.compute(setting.program.terms.make(head, values));
  } catch (const Error&) {
    return expression;  // Primitive meets the error, if the goal gets that far.
  }
}

/// The unevaluated parts of the call's arguments where the rule's head has a constructor, from left to right.
std::vector<Term> inspected_parts(Term call, const Rule& rule) {
  std::vector<Term> parts;
  std::vector<std::pair<Term, Term>> pending;
  const auto pair_arguments = [&](Term expression, Term pattern) {
    for (std::size_t i = pattern.arguments().size(); i-- > 0;)
      pending.emplace_back(expression[i], pattern[i]);
  };
  for (pair_arguments(call, rule.head); !pending.empty();) {
    const auto [expression, pattern] = pending.back();
    pending.pop_back();
    if (pattern.is_variable()) continue;
    if (!is_constructed(expression)) parts.push_back(expression);
    if (same_free_head(expression, pattern)) pair_arguments(expression, pattern);
  }
  return parts;
}

/// The parts without whose values the expression has none. A constructor is met only inside an operand,
/// which is needed in full.
std::vector<Term> needed_parts(Term expression, Setting& setting) {
  if (!is_call(expression)) {
    const std::span<const Term> parts =
        is_operation(expression) ? operands_of(expression) : expression.arguments();
    return {parts.begin(), parts.end()};
  }
  const std::vector<const Rule*> rules =
      viable_rules(expression, setting.rules.of(expression.symbol()), setting);
  if (rules.empty()) return {};
  std::vector<Term> parts = inspected_parts(expression, *rules[0]);
  for (std::size_t i = 1; i < rules.size() && !parts.empty(); ++i) {
    const std::vector<Term> others = inspected_parts(expression, *rules[i]);
    std::erase_if(parts, [&](Term part) { return std::ranges::count(others, part) == 0; });
  }
  return parts;
}

bool can_evaluate(const Statement& suspension, const Roles& roles) {
  return is_call(suspension.left) ||
         (is_operation(suspension.left) && !waits(suspension.left, suspension.right, suspension, roles));
}

}  // namespace

std::vector<const Rule*> viable_rules(Term expression, std::span<const Rule> rules, Setting& setting) {
  // Operators and connectives have at most one value, which the rule's own derivation would compute.
  const auto known = [&](Term part) {
    const Term value = setting.uses(CalculusShortCut::peeking) ? peek(part, setting) : part;
    return value.is_value() ? value : part;
  };
  std::vector<const Rule*> viable;
  for (const Rule& rule : rules) {
    bool fits = expression.has_head(rule.head.symbol());
    for (std::size_t i = 0; fits && i < rule.head.arguments().size(); ++i)
      fits = !must_conflict(expression[i], rule.head[i], setting.budget, known);
    if (fits) viable.push_back(&rule);
  }
  return viable;
}

std::optional<std::uint32_t> needed_suspension(Term call, const AdmissibleGoal& goal, const Roles& roles,
                                               Setting& setting) {
  std::optional<std::uint32_t> innermost;
  absl::flat_hash_set<Term> seen;
  for (std::vector<Term> pending{call}; !pending.empty();) {
    setting.budget.check();
    const Term next = pending.back();
    pending.pop_back();
    if (next.is_ground() || !seen.insert(next).second) continue;
    if (!next.is_variable()) {
      const std::vector<Term> parts = needed_parts(next, setting);
      pending.insert(pending.end(), parts.rbegin(), parts.rend());
    } else if (roles[next].is_produced()) {
      const Statement& producer = goal.statements[roles[next].producer];
      if (!producer.is_suspension() || !can_evaluate(producer, roles)) continue;
      innermost = roles[next].producer;
      pending = {producer.left};
    }
  }
  return innermost;
}

}  // namespace retort::calculi
