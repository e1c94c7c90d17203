// Evaluates ground expressions on the narrowing machine, for conditions and products.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "engine/base/limits/budget.hpp"
#include "engine/language/program/program.hpp"
#include "engine/language/solving/strategy.hpp"

namespace retort {

/// Scratch space for one worker. An expression is compiled when it is first met.
///
/// Variable `i` of an expression stands for `bindings[i]`, a canonical value. Results are canonical values.
/// Its functions throw a runtime `Error` if the user's program fails or a result stays unbound, and
/// `Stopped` if the budget stops. Their work does not count as steps, but one call may take no more rule
/// applications than ten million plus the steps that are left.
class Evaluator {
 public:
  Evaluator(const Program& program, const MutationStrategy& strategy, Budget& budget);
  Evaluator(Evaluator&&) noexcept;
  ~Evaluator();

  /// The first value, depth first; nothing if no rule applies.
  std::optional<Term> evaluate(Term expression, std::span<const Term> bindings = {});
  /// As `evaluate`, but the value may hold unbound variables, numbered from 0.
  std::optional<Term> evaluate_open(Term expression, std::span<const Term> bindings);
  /// Every value, each once.
  std::vector<Term> evaluate_all(Term expression, std::span<const Term> bindings = {});

  /// Each way in which a data term, whose variables are numbered below `variables`, equals a canonical value
  /// modulo the axioms. A way is a term for each variable, a value unless the pattern leaves it out.
  std::vector<std::vector<Term>> match(Term pattern, std::size_t variables, Term value);

  /// Over all calls so far.
  MutationCounters counters() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace retort
