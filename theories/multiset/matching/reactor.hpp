// What the matchers of one worker share.
#pragma once

#include "engine/search/evaluator.hpp"
#include "theories/multiset/soup/soup.hpp"

namespace retort {

struct Reactor {
  Reactor(const Program& rules, Soup& elements, const MutationStrategy& choice, Budget& limits)
      : program(rules), soup(elements), strategy(choice), budget(limits), evaluator(rules, choice, limits) {}

  const Program& program;
  Soup& soup;
  const MutationStrategy& strategy;
  Budget& budget;
  Evaluator evaluator;
  MutationCounters counters;
};

}  // namespace retort
