// What the matchers of one worker share.
#pragma once

#include <optional>
#include <span>

#include "engine/search/evaluator.hpp"
#include "theories/multiset/soup/soup.hpp"

namespace retort {

struct Reactor {
  Reactor(const Program& rules, Soup& elements, const MutationStrategy& choice, Budget& limits)
      : program(rules), soup(elements), strategy(choice), budget(limits), evaluator(rules, choice, limits) {}

  /// As `Evaluator::evaluate`, which is not troubled with variables and constants.
  std::optional<Term> evaluate(Term expression, std::span<const Term> bindings) {
    if (expression.is_variable()) return bindings[expression.variable_index()];
    if (expression.traits() == 0) return expression;
    return evaluator.evaluate(expression, bindings);
  }

  const Program& program;
  Soup& soup;
  const MutationStrategy& strategy;
  Budget& budget;
  Evaluator evaluator;
  MutationCounters counters;
};

}  // namespace retort
