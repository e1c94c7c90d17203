// Evaluates an action's facts, conditions and cost, once its variables have values.
#pragma once

#include <optional>
#include <span>

#include "engine/narrowing/search/evaluator.hpp"
#include "planner/lifted/problem.hpp"

namespace retort::planner {

/// All of these throw a runtime `Error` if the arithmetic fails.
class Calculator {
 public:
  Calculator(const Problem& problem, Budget& budget) : problem_(problem), budget_(budget) {}

  Term value(Term expression, std::span<const Term> bindings);
  bool holds(Term condition, std::span<const Term> bindings) {
    return value(condition, bindings) == Term::boolean(true);
  }
  /// `costs.hpp` tells these two apart.
  Term exact_cost(const Action& action, std::span<const Term> bindings);
  Cost cost(const Action& action, std::span<const Term> bindings);

 private:
  const Problem& problem_;
  Budget& budget_;
  std::optional<Evaluator> evaluator_;  // Most problems never need it.
};

}  // namespace retort::planner
