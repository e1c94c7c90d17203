// What the matchers of one worker share.
#pragma once

#include <optional>
#include <span>

#include "engine/narrowing/search/evaluator.hpp"
#include "theories/reactions/store/counted_store.hpp"
#include "theories/reactions/store/short_cuts.hpp"

namespace retort {

struct MatchContext {
  MatchContext(const Program& rules, CountedStore& elements, const MutationStrategy& choice, Budget& limits,
               StoreSwitches short_cuts = {})
      : program(rules),
        store(elements),
        strategy(choice),
        budget(limits),
        switches(short_cuts),
        evaluator(rules, choice, limits) {}

  /// As `Evaluator::evaluate`, which is not troubled with the simplest expressions.
  std::optional<Term> evaluate(Term expression, std::span<const Term> bindings) {
    if (Term value;
        switches.is_on(StoreShortCut::simple_expressions) && evaluate_simple(expression, bindings, value))
      return value;
    return evaluator.evaluate(expression, bindings);
  }

  /// False only if the expression is sure to have at most one value.
  bool may_vary(Term expression) const;

  const Program& program;
  CountedStore& store;
  const MutationStrategy& strategy;
  Budget& budget;
  const StoreSwitches switches;
  Evaluator evaluator;
  MutationCounters counters;

 private:
  bool evaluate_simple(Term expression, std::span<const Term> bindings, Term& value) const;
};

}  // namespace retort
