// What the matchers of one worker share.
#pragma once

#include "theories/reactions/expressions.hpp"
#include "theories/reactions/ground_evaluator.hpp"
#include "theories/reactions/store/counted_store.hpp"
#include "theories/reactions/store/short_cuts.hpp"

namespace retort {

struct MatchContext {
  MatchContext(const Program& rules, CountedStore& elements, const MutationStrategy& choice, Budget& limits,
               StoreSwitches short_cuts = {})
      : program(rules), store(elements), strategy(choice), budget(limits), switches(short_cuts) {}

  /// False only if the expression is sure to have at most one value.
  bool may_vary(Term expression) const {
    return !switches.is_on(StoreShortCut::single_values) || may_have_several_values(program, expression);
  }

  const Program& program;
  CountedStore& store;
  const MutationStrategy& strategy;
  Budget& budget;
  const StoreSwitches switches;
  GroundEvaluator evaluator{program, budget, strategy, switches.is_on(StoreShortCut::simple_expressions)};
  MutationCounters counters;
};

}  // namespace retort
