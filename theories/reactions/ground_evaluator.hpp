// Evaluates a reaction's conditions and products once its variables have values.
//
// Most are made of free constructors and operators. Those make no choice and have no effect, so they are
// computed directly. At anything else, and at any error, the narrowing machine starts afresh on the whole
// expression. The result is therefore the machine's, also where a lazy evaluation would not have met the
// error.
#pragma once

#include "engine/narrowing/search/evaluator.hpp"
#include "theories/multiset/strategies.hpp"

namespace retort {

/// Scratch space for one worker. It throws what `Evaluator` throws.
class GroundEvaluator {
 public:
  GroundEvaluator(const Program& program, Budget& budget,
                  const MutationStrategy& strategy = default_strategy(), bool computes_directly = true)
      : program_(program), budget_(budget), strategy_(strategy), computes_directly_(computes_directly) {}

  /// The first value; nothing if no rule applies.
  [[gnu::always_inline]] std::optional<Term> evaluate(Term expression, std::span<const Term> bindings) {
    bindings_ = bindings;
    if (Term result; computes_directly_ && compute(expression, result)) return result;
    return machine().evaluate(expression, bindings);
  }
  /// These two are for an expression that is sure to have a value.
  Term value(Term expression, std::span<const Term> bindings) {
    return evaluate(expression, bindings).value();
  }
  bool holds(Term condition, std::span<const Term> bindings) {
    return value(condition, bindings) == Term::boolean(true);
  }

  /// Made when it is first needed.
  Evaluator& machine() { return machine_ ? *machine_ : machine_.emplace(program_, strategy_, budget_); }

 private:
  /// False if the expression needs the machine.
  [[gnu::always_inline]] bool compute(Term expression, Term& result) const {
    result = expression.is_variable() ? bindings_[expression.variable_index()] : expression;
    return expression.is_variable() || expression.traits() == 0 || apply(expression, result);
  }
  bool apply(Term expression, Term& result) const;
  [[gnu::noinline]] bool operate(Primitive primitive, std::array<Term, 2> operands, std::size_t arity,
                                 Term& result) const;
  [[gnu::noinline]] bool construct(Term application, Term& result) const;

  const Program& program_;
  Budget& budget_;
  const MutationStrategy& strategy_;
  bool computes_directly_;
  std::span<const Term> bindings_;  // Of the expression under way.
  std::optional<Evaluator> machine_;
};

}  // namespace retort
